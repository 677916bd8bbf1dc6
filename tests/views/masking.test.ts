// The real engines are the judges: the links that a view is read to have are those that it renders.
import ejs from "ejs";
import { Eta } from "eta";
import fc from "fast-check";
import Handlebars from "handlebars";
import { Parser } from "htmlparser2";
import { Liquid } from "liquidjs";
import nunjucks from "nunjucks";
import pug from "pug";
import { describe, expect, it } from "vitest";
import { HOLE } from "../../src/text/pieces.js";
import { SCANNERS, engineOf } from "../../src/views/engines.js";
import { Template } from "../../src/views/reading/template.js";
import { readView } from "../../src/views/view.js";

const SEEDED = { seed: 9, numRuns: 150 };

interface Syntax {
  render: (text: string, data: object) => string;
  value: string[];
  /** A tag that holds a string, and writes nothing. */
  string: (text: string) => string;
  comment: (text: string) => string;
  branch: (yes: string, no: string) => string;
}

const statements = (yes: string, no: string) => `{% if on %}${yes}{%- else -%}${no}{% endif %}`;
const scripts = (on: string) => (yes: string, no: string) =>
  `<% if (${on}) { %>${yes}<% } else { -%>${no}<% } %>`;

const SYNTAXES: Record<string, Syntax> = {
  hbs: {
    render: (text, data) => Handlebars.compile(text)(data),
    value: ["{{id}}", "{{{ id }}}", "{{~id}}", '{{lookup this "id"}}'],
    string: (text) => `{{lookup this ${JSON.stringify(`}}" href=/decoy ${text}`)}}}`,
    comment: (text) => `{{!-- }} ${text} --}}`,
    branch: (yes, no) => `{{#if on}}${yes}{{else}}${no}{{/if}}`,
  },
  ejs: {
    render: (text, data) => ejs.render(text, data),
    value: ["<%= id %>", '<%- locals["id"] -%>', "<%=\n1 > 0 && id\n%>"],
    string: (text) => `<%= locals[${JSON.stringify(text)}] %>`,
    comment: (text) => `<%# ${text} %>`,
    branch: scripts("on"),
  },
  eta: {
    render: (text, data) => new Eta({ autoTrim: false }).renderString(text, data),
    value: ["<%= it.id %>", '<%~ it["id"] -%>'],
    string: (text) => `<%= ${JSON.stringify(text)}.repeat(0) %>`,
    comment: (text) => `<% /* ${text} */ %>`,
    branch: scripts("it.on"),
  },
  njk: {
    render: (text, data) => nunjucks.renderString(text, data),
    value: ["{{ id }}", "{{- id | safe }}", '{{ { "a": id }["a"] }}'],
    string: (text) => `{{ id[${JSON.stringify(`}}" href=/decoy ${text}`)}] }}`,
    comment: (text) => `{# }} ${text} #}`,
    branch: statements,
  },
  liquid: {
    render: (text, data) => new Liquid().parseAndRenderSync(text, data) as string,
    value: ["{{ id }}", '{{- id | remove: "a" }}'],
    string: (text) => `{{ nothing | remove: ${JSON.stringify(text)} }}`,
    comment: (text) => `{% comment %}${text}{% endcomment %}`,
    branch: statements,
  },
};

/** What would derail an HTML parser that saw it. */
const hazard = fc
  .array(fc.constantFrom('"', "'", ">", "< ", "<!--", "-->", "</script>", " ", "é🎉", "="), {
    maxLength: 5,
  })
  .map((parts) => parts.join(""));

function viewsOf({ value, string, comment, branch }: Syntax) {
  const decoy = hazard.map((text) => comment(`${text}<a href="/decoy">`));
  const segment = fc.oneof(fc.constantFrom("a", "users", "x-y.png"), fc.constantFrom(...value));
  const path = fc
    .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.option(decoy, { nil: "" }))
    .map(([segments, noise]) => `/${segments.join("/")}${noise}`);
  const branched = fc.oneof(
    path,
    fc.tuple(path, path).map(([yes, no]) => branch(yes, no)),
    fc.tuple(path, path, path).map(([start, yes, no]) => start + branch(yes, no)),
  );
  const href = fc
    .tuple(fc.constantFrom("href=", "HREF = "), fc.constantFrom('"', "'"), branched)
    .map(([name, quote, link]) => name + quote + link + quote);
  const plainHref = path.map((link) => `href="${link}"`);
  const noise = fc.oneof(hazard.map(string), decoy, fc.constantFrom("", "\r\n", "\n"));
  const attribute = fc.oneof(
    href,
    fc.tuple(plainHref, plainHref).map(([yes, no]) => branch(yes, no)),
  );
  const anchor = fc
    .tuple(noise, noise, attribute, noise)
    .map(([title, before, link, text]) => `<a title="${title}" ${before} ${link}>${text}</a>`);
  const part = fc.oneof(
    anchor,
    noise,
    anchor.map((html) => `<!-- ${html} -->`),
    noise.map((text) => `<script>let a = "${text.trim()}";</script>`),
  );
  return fc.array(part, { maxLength: 5 }).map((parts) => parts.join(" "));
}

function hrefsIn(html: string) {
  const hrefs: string[] = [];
  new Parser({ onattribute: (name, value) => name === "href" && hrefs.push(value) }).end(html);
  return hrefs;
}

function expectAsRendered(extension: string, text: string, render: Syntax["render"]) {
  const rendered = [true, false].flatMap((on) => hrefsIn(render(text, { id: 7, on })));
  const read = readView(`view.${extension}`, text).links.flatMap(({ readings }) =>
    readings.map((pieces) =>
      pieces.map((piece) => (piece.text === HOLE ? "7" : piece.text)).join(""),
    ),
  );
  expect(new Set(read)).toEqual(new Set(rendered));
}

describe("a view has the links that its engine renders", () => {
  it.each(Object.entries(SYNTAXES))("%s", (extension, syntax) => {
    fc.assert(
      fc.property(viewsOf(syntax), (text) => {
        expectAsRendered(extension, text, syntax.render);
      }),
      SEEDED,
    );
  });

  it("pug", () => {
    const link = fc.constantFrom("'/a'", "'/b/' + id", "`/c/${id}/d`", "on ? '/e' : '/f/' + id");
    const title = hazard.map((text) => JSON.stringify(text));
    const line = fc.oneof(
      fc
        .tuple(
          fc.constantFrom("a", "li: a.b", ".b", "p #[b #{id}]\na"),
          title,
          fc.constantFrom(" ", ",\n  "),
          link,
        )
        .map(([tag, text, gap, href]) => `${tag}(title=${text}${gap}href=${href})`),
      link.map((href) => `p é🎉 #{id} \\#{a} #[a(href=${href}) b]`),
      link.map((href) => `//- a(href=${href})\n  a(href=${href})`),
      fc.constantFrom('<a href="/g/#{id}"></a>', 'p.\n  a\n\n    <a href="/h/!{id}/i"></a>'),
    );
    const view = fc
      .tuple(fc.array(line, { maxLength: 5 }), fc.constantFrom("\n", "\r\n"))
      .map(([lines, ending]) =>
        `div\n${lines.join("\n").replace(/^(?=.)/gm, "  ")}`.replaceAll("\n", ending),
      );
    fc.assert(
      fc.property(view, (text) => {
        expectAsRendered("pug", text, (source, data) => pug.render(source, data));
      }),
      SEEDED,
    );
  });
});

describe("any text", () => {
  const FRAGMENTS =
    String.raw`{{ }} {{{ {% %} {# #} <% <%= %> {{#if {{else}} {{/if}} {{> {{! {%raw%} {%if {%endif%}
    <a <form </form> <script> </script> <!-- --> > href= onclick= action= " ' ${"`"} \ ( ) [ ] { } #{ #[ + | : , = - . /a
    &amp; & url.action( url fetch( a(href= script. +b include x 🎉`.split(/\s+/);
  const junk = fc
    .array(fc.constantFrom(...FRAGMENTS, " ", " ", "\n", "\n  ", "\r\n"), {
      maxLength: 40,
      size: "max",
    })
    .map((parts) => parts.join(""));

  it.each([...Object.keys(SYNTAXES), "pug", "html"])(
    "is masked in place and read as %s",
    (extension) => {
      const file = `view.${extension}`;
      fc.assert(
        fc.property(junk, (text) => {
          const scan = SCANNERS[engineOf(file, text)](text);
          const { masked } = new Template(scan.text ?? text, scan.tags);
          const bounds = [0, ...scan.tags.flatMap(({ start, end }) => [start, end]), text.length];
          expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
          expect(masked).toHaveLength(text.length);
          for (let index = 0; index < bounds.length; index += 2) {
            const between = [bounds[index], bounds[index + 1]];
            expect(masked.slice(...between)).toBe((scan.text ?? text).slice(...between));
          }

          const { refusal, links, comments } = readView(file, text);
          expect(refusal).toBeUndefined();
          for (const { range } of [...links, ...comments]) {
            expect([0, ...range, text.length]).toEqual(
              [0, ...range, text.length].sort((a, b) => a - b),
            );
          }
        }),
        { ...SEEDED, numRuns: 600 },
      );
    },
  );
});
