import { describe, expect, it } from "vitest";
import { MAX_VIEW_SIZE, readView } from "../../src/views/view.js";
import { linksIn, placesIn } from "./links-in.js";

type Case = [text: string, ...links: string[]];

function cases(extension: string, table: Case[]) {
  it.each(table)("%s", (text, ...links) => {
    expect(linksIn(extension, text)).toEqual(links);
    expect(linksIn(extension, text.replaceAll("\n", "\r\n"))).toEqual(links);
  });
}

describe("attributes", () => {
  cases("html", [
    ['<a href="/a">', "GET /a"],
    ["<A HREF=/a/b CLASS=x><IMG\nSRC = '/b.png'/>", "GET /a/b", "GET /b.png"],
    ['<a href="&#47;a&#x2F;b&sol;c?d=1&amp;e=2&copy=3">', "GET /a/b/c?d=1&e=2&copy=3"],
    ['<a href="\n  /a\n  /b ">', "GET /a/b"],
    ['<a href="/caf\uFFFD">', "GET /caf${\uFFFD}"],
    [
      '<img srcset="/a.png 1x, /b.png 2x"><video poster="/c.png">',
      "GET /a.png",
      "GET /b.png",
      "GET /c.png",
    ],
    ['<p hx-get="/a" data-hx-delete="/b" hx-push-url="/c">', "GET /a", "DELETE /b", "GET /c"],
    ['<p data-url="/a" title="/b">', "* /a"],
    ['<a href="/a/:id/{n}/__KEY__">', "GET /a/${:id}/${{n}}/${__KEY__}"],
    ['<a href="a"><a href="#"><a href="//cdn/a"><a href="mailto:a/b"><a href="../a"><a href>'],
    ['<!-- <a href="/a"> --><textarea><a href="/b"></textarea> href="/c"'],
    ['<base href="https://other.example/"><a href="/a">'],
    ['<svg><title/></svg><a href="/a">', "GET /a"],
    ['<base href="/app/"><a href="/a">', "GET /a"],
    ['<script type="text/template"><a href="/a"></script>', "GET /a"],
    ['<script type="application/json">fetch("/a")</script>'],
  ]);
});

describe("verbs", () => {
  cases("hbs", [
    ['<form action="/a"></form><form action="/b" METHOD=Post></form>', "GET /a", "POST /b"],
    ['<form action="/a?_method=delete" method="post"></form>', "POST /a?_method=delete"],
    [
      '<form action="/a" method="post"><input name="_method" value="PUT"></form>',
      "POST /a [_method=PUT]",
    ],
    [
      '<form action="/a" method="post"><input name="_method" value="{{verb}}"></form>',
      "POST /a [_method=?]",
    ],
    [
      '<form action="/a" method="post">{{#if id}}<input name="_method" value="PUT">{{/if}}</form>',
      "POST /a [_method=?]",
    ],
    [
      '<form action="/a" method="post"><button name="_method" value="DELETE"></form>',
      "POST /a [_method=?]",
    ],
    ['<form action="/a" method="post">{{> fields}}</form>', "POST /a [?=?]"],
    ['<form action="/a" method="post">', "POST /a [?=?]"],
    ['<form action="/a" method="{{#if a}}post{{else}}get{{/if}}"></form>', "POST|GET /a"],
    ['<form action="/a" {{attributes}}></form><form action="/b" id="b"></form>', "* /a", "* /b"],
    ['<form action="/a" method="post" onsubmit="send()"></form>', "* /a"],
    ['<form action="/a" method="post" onsubmit="return confirm(\'Sure?\')"></form>', "POST /a"],
    [
      '<form action="/a" method="post"><button formaction="/b"><button formaction="/c" formmethod="get"></form>',
      "POST /a",
      "POST /b",
      "GET /c",
    ],
    [
      '<form action="/a"><button formmethod="post"></form><button formaction="/b">',
      "GET|POST /a",
      "* /b",
    ],
    ['<a href="/a" data-method="delete"><a href="/b" class="btn-delete">', "* /a", "* /b"],
    [
      '<a href="/a" class="x out"><a href="/b" class="x"><script>$("a.out").on()</script>',
      "* /a",
      "GET /b",
    ],
    ['<form hx-post="/a"><input name="_method" value="PUT"></form>', "POST /a [_method=PUT]"],
    ['<a href="/a?_method=DELETE">', "GET /a?_method=DELETE"],
  ]);
});

describe("inline scripts", () => {
  const script = (code: string) => `<script>${code}</script>`;
  cases("ejs", [
    [
      script('fetch("/a").then(() => fetch(`/b/${id}`, { method: "put" }))'),
      "GET /a",
      "PUT /b/${id}",
    ],
    [script('fetch("/a/" + id + "/b", options); fetch("/c", { ...o })'), "* /a/${id}/b", "* /c"],
    [
      script("fetch('/a/<%= user.id %>', { method: edit ? 'PUT' : 'POST' })"),
      "PUT|POST /a/${user.id}",
    ],
    [script('const api = "/a"; function f() { fetch(`${api}/b`) }'), "GET /a/b"],
    [script('const to = "/a"; function f(to) { fetch(to) } let u = "/b"; u += "/c"; fetch(u)')],
    [
      script('location = "/a"; window.location.href = "/b"; location.replace("/c")'),
      "GET /a",
      "GET /b",
      "GET /c",
    ],
    [
      script(
        'let location; location = "/a"; x.split("/"); if (location.pathname === "/b") y.replace("/c")',
      ),
    ],
    [
      script('$.ajax({ type: "POST", url: "/a" }); $.get("/b"); x.open("DELETE", "/c")'),
      "POST /a",
      "GET /b",
      "DELETE /c",
    ],
    [script('(function ($) { $.post("/a") })(jQuery)'), "POST /a"],
    [
      script('location.href = location.origin + "/a"; fetch(`${window.location.origin}/b`)'),
      "GET /a",
      "GET /b",
    ],
    [script('send("/a"); isActive("/b")'), "* /a"],
    [script('import a from "/a.js"; import("/b.js")'), "GET /a.js", "GET /b.js"],
    [script('// fetch("/a")\n/* fetch("/b") */ const data = <%- json %>; fetch("\\/c")'), "GET /c"],
    [
      script("e.innerHTML = '<a href=\"/a/' + id + '\">' + `<img src=\"/b/${n}.png\">`"),
      "GET /a/${id}",
      "GET /b/${n}.png",
    ],
    [script('fetch("/a" <% if (b) { %> + "/b" <% } else { %> + "/c" <% } %>)')],
    ['<p onclick="location.href=&quot;/a&quot;" @click="fetch(\'/b\')">', "GET /a", "GET /b"],
    ["<a href=\"javascript:location='/a'\">", "GET /a"],
    ["<p onclick=\"<%= ok ? `location.href='/a/${b.id}'` : '' %>\">", "GET /a/${b.id}"],
  ]);
});

describe("Handlebars", () => {
  cases("hbs", [
    ['<a href="/a/{{ b.id }}/{{{c}}}">', "GET /a/${b.id}/${c}"],
    ['<a href="{{#if id}}/a/{{id}}{{else}}/a{{/if}}">', "GET /a/${id}", "GET /a"],
    [
      '<a href="/a{{#if x}}/b{{else if y}}/c{{else}}/d{{/if}}">',
      "GET /a/b",
      "GET /a/c",
      "GET /a/d",
    ],
    ['<a href="/a/{{#if id}}{{id}}{{/if}}/b">', "GET /a/${id}/b"],
    [
      '<a href="/{{#if x}}a{{else}}b{{/if}}/{{#if x}}c{{else}}d{{/if}}">',
      "GET /a/c|/a/d",
      "GET /b/c|/b/d",
    ],
    ['<a {{#if x}}href="/a"{{else}}href="/b"{{/if}}>', "GET /a", "GET /b"],
    ['<a href="/a{{#each b}}/{{this}}{{/each}}">', "GET /a${{{#each b}}/{{this}}{{/each}}}"],
    ["<a href=/a/{{#if x}}b{{/if}}>", "GET /a/${}"],
    ['<a title="{{t "a}}b"}}" href="/a">', "GET /a"],
    ['{{! <a href="/a"> }}{{!-- }} <a href="/b"> --}}<!-- {{> c href="/c"}} -->'],
    ['{{> button href=(concat "/a/" id) hx-post="/b"}}', "* /a/${id}", "POST /b"],
    [
      '<a href="{{base}}/a"><img src="{{asset "/b.png"}}">',
      "GET ${base}/a",
      "GET ${asset}/b.png",
      "* /b.png",
    ],
    ['{{{{raw}}}}<a href="/a/{{b}}/c">{{{{/raw}}}}', "GET /a/${{{b}}/c}"],
  ]);
});

describe("EJS and Eta", () => {
  cases("ejs", [
    ['<a href="/a/<%= b["id"] %>/<%- c -%>">', 'GET /a/${b["id"]}/${c}'],
    ['<a href="<% if (x) { %>/a<% } else { %>/b<% } %>">', "GET /a", "GET /b"],
    ["<a href=\"<%= x ? '/a/' + id : '/b' %>\">", "GET /a/${id}", "GET /b"],
    ["<a href=\"/a/<%= user ? user.id : '' %>\">", "GET /a/${user.id}"],
    ['<%- include("link", { href: `/a/${id}` }) %>', "* /a/${id}"],
    ['<%- include("/partials/a") %><%# <a href="/a"> %><% /* <a href="/b"> */ %>'],
    ['<% if (a > b) { %><a href="/a"><% } %>', "GET /a"],
  ]);
  cases("eta", [
    ['<a href="/a/<%= it.id %>/<%~ it.b _%>/<%- /* c */ %>d">', "GET /a/${it.id}/${it.b}/d"],
  ]);
});

describe("Nunjucks", () => {
  cases("njk", [
    ['<a href="/a/{{ b.id | urlencode }}">', "GET /a/${b.id | urlencode}"],
    ['<a href="{%- if x -%} /a {%- elif y %}/b{% endif %}">', "GET /a", "GET /b"],
    [
      '{{ button({ text: "a" | t, href: "/a/" + b.id ~ "/c" if not d else none }) }}',
      "* /a/${b.id}/c",
    ],
    ['{{ list({ items: [{ link: { "href": "/a" }}] }) }}<a href="/b">', "* /a", "GET /b"],
    ['{% call card(href="/a") %}{% endcall %}{% set backUrl = "/b" %}', "* /a", "* /b"],
    ["{{ row({ html: '<a href=\"/a/' + id + '\">' }) }}", "GET /a/${id}"],
    ["<a href=\"/a{{ ('?' + q) if q else '' }}\">", "GET /a?${q}"],
    ['<a href="{{ back | default("/a") }}">{# <a href="/b"> #}', "GET /a"],
    ['{% raw %}<a href="/a/{{ b }}">{% endraw %}', "GET /a/${{{ b }}}"],
  ]);
});

describe("Liquid", () => {
  cases("liquid", [
    ['<a href="/a/{{ b["c"].id }}">', 'GET /a/${b["c"].id}'],
    ["<a href=\"{{ '/a/' | append: id }}\">", "GET /a/${id}"],
    ['<a href="{% case x %}{% when 1 %}/a{% else %}/b{% endcase %}">', "GET /a", "GET /b"],
    [
      '{% render "link", href: "/a", text: b %}{% assign url = id | prepend: "/b/" %}',
      "* /a",
      "* /b/${id}",
    ],
    ['{% liquid\n  if a\n    render "link", href: "/a"\n  endif\n%}', "* /a"],
    ['{% comment %}<a href="/a">{% endcomment %}{% # don\'t %}<a href="/b">', "GET /b"],
  ]);
});

describe("Pug", () => {
  cases("pug", [
    ["a(href='/a') b\n.c(hx-put=`/b/${id}`)", "GET /a", "PUT /b/${id}"],
    ["ul\n  li: a.b(\n    title='c',\n    href!='/a/' +\n      id\n  )", "GET /a/${id}"],
    ['a(href="/a/#{id}/b")', "GET /a/${#{id}}/b"],
    ["a(href=x ? '/a' : '/b')", "GET /a", "GET /b"],
    [
      "form(action='/a' method='post')\n  p\n    input(name='_method' value='PUT')\nform(action='/b')",
      "POST /a [_method=PUT]",
      "GET /b",
    ],
    [
      "form(action='/a' method='post')\n  if id\n    input(name='_method' value='PUT')",
      "POST /a [_method=?]",
    ],
    [
      "div\n  form(action='/a' method='post')\n    p\np\n  input(name='_method' value='PUT')",
      "POST /a",
    ],
    ["p See #[a(href='/a') this] and <a href=\"/b/#{id}\">that</a>", "GET /a", "GET /b/${id}"],
    ['<a href="/a">\np.\n  <a href="/b">', "GET /a", "GET /b"],
    [
      "script.\n  // c\n  fetch('/a/#{id}', {\n    method: 'POST'\n  })\np fetch('/b')",
      "POST /a/${id}",
    ],
    ["script\n  | fetch('/a')\nscript fetch('/b')", "GET /a", "GET /b"],
    ["+link('a',\n  { href: '/a' })\n+link('b')(href='/b')", "* /a", "* /b"],
    ["-\n  const items = [\n    { href: '/a' }]\neach b in [{ url: '/b' }]\n  p", "* /a", "* /b"],
    ["//- a(href='/a')\n//\n  <a href=\"/b\">\na(href='/c')", "GET /c"],
    ["a(href='/a')\na(href='/b", "GET /a"],
  ]);
});

describe("an .html file", () => {
  cases("html", [
    ['<a title="<%= t("a") %>" href="/a/<%= id %>">', "GET /a/${id}"],
    ['<a href="{% if a %}/a{% else %}/b{% endif %}">', "GET /a", "GET /b"],
    ['<a href="{{#if a}}/a{{else}}/b{{/if}}">', "GET /a", "GET /b"],
    ['{% render "link", href: "/a" %}', "* /a"],
  ]);
});

it.each([
  ["hbs", '🎉<a href="{{#if a}}/a/{{b}}{{else}}/c{{/if}}">', ["/a/{{b}}", "/c"]],
  ["html", '<p onclick="f(&quot;&quot;); fetch(&#39;/a&#39;)"><a href=/b>', ["&#39;/a&#39;", "/b"]],
  ["ejs", "<script>a = '\\'<a href=\"/a/' + id + '/b\">'</script>", ["/a/' + id + '/b"]],
  ["njk", '{{ a({ href: "/a/" + id }) }}', ['"/a/" + id']],
  ["pug", "p\r\n\ta(b,\r\n\t\thref = '/a')\r\n\t+c(1,\r\n\t\t'/b')", ["'/a'", "'/b'"]],
])("places a link in %s exactly", (extension, text, places) => {
  expect(placesIn(extension, text)).toEqual(places);
});

it("refuses what it cannot read, and says why", () => {
  const refusal = (text: string) => readView("view.njk", text).refusal;
  expect(refusal(" ".repeat(MAX_VIEW_SIZE))).toBeUndefined();
  expect(refusal(" ".repeat(MAX_VIEW_SIZE + 1))).toMatch(/1,000,001 characters.*1,000,000/);
  expect(refusal(Buffer.from("\uFEFF<a>", "utf16le").toString())).toMatch(/UTF-16/);
  expect(refusal(`{{ ${"(".repeat(100_000)} }}`)).toMatch(/nested too deeply/);
});
