import { url } from "../url.js";

function escape(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${String(character.charCodeAt(0))};`);
}

export function layout(content: string): string {
  const links = [
    url.link("Index", "Home", {}, { text: "Home" }),
    url.link("Index", "Users", {}, { text: "Users" }),
    url.link("Show", "Users", { id: 1, tab: "posts & notes" }, { text: "Ada's posts" }),
    // A wrong suffix: building this link throws.
    url.link("About", "HomeController", {}, { text: "About" }),
    // A wrong key: this link leads to no user.
    url.link("Show", "Users", { identity: 2 }, { text: "Grace" }),
  ];
  return `<!doctype html><nav>${links.join(" ")}</nav><main>${escape(content)}</main>`;
}
