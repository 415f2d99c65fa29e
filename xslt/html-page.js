//<![CDATA[
// Search, language switch and keys. The page is complete without them.
"use strict";
(() => {
  const byId = id => document.getElementById(id);
  const all = (selector, root = document) => Array.from(root.querySelectorAll(selector));
  const state = document.body.classList;
  const box = byId("search"), switcher = byId("language"), toggle = byId("toggle");
  const articles = all("article"), groups = all("section, .run");
  const links = new Map(all("nav a").map(link => [link.dataset.to, link]));
  const primary = tag => tag.toLowerCase().split("-")[0];
  let language = document.documentElement.lang, index, current;

  function show(element, shown) {
    if (element.hidden === shown) element.hidden = !shown;
  }

  // The same order as in the stylesheet: the language, its family, English, any.
  function closest(choices) {
    return choices.find(choice => choice.lang.toLowerCase() === language.toLowerCase()) ||
      choices.find(choice => choice.lang.toLowerCase() === primary(language)) ||
      choices.find(choice => primary(choice.lang) === primary(language)) ||
      choices.find(choice => primary(choice.lang) === "en") || choices[0];
  }

  function words() {
    const list = closest(Array.from(byId("words").content.children));
    return Object.fromEntries(Array.from(list.children, word => [word.dataset.w, word.textContent]));
  }

  function translate(tag) {
    document.documentElement.lang = language = tag;
    const own = words();
    for (const word of all("[data-w]")) word.firstChild.data = own[word.dataset.w];
    for (const text of all(".t")) {
      const choices = Array.from(text.children), chosen = closest(choices);
      for (const choice of choices) show(choice, choice === chosen);
    }
    box.placeholder = box.ariaLabel = own.search;
    switcher.ariaLabel = own.language;
    document.title = document.querySelector("h1").innerText + " – " + own.manual;
    search();
  }

  const fold = text => text.toLowerCase().normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/ß/g, "ss");

  // 0x6048,1 may also be typed as 6048:01, 6048h.01, 6048#1 or 6048sub1. A sub-index such as 10 is read both ways.
  function spellings(term) {
    const [, object, prefix, sub, suffix] = /^(?:0x)?([0-9a-f]{4})h?(?:(?:[,:.#]|sub)(0x)?([0-9a-f]{1,3})(h)?)?$/.exec(term) || [];
    if (!object) return [term];
    if (!sub) return [term, "0x" + object];
    const hex = prefix || suffix || /[a-f]|sub/.test(term.slice(term.indexOf(object) + 4));
    const exact = (hex ? [16] : term.includes(",") ? [10] : [10, 16]).map(base => `0x${object},${parseInt(sub, base)}\n`);
    return term.startsWith("0x") ? exact : [term, ...exact];
  }

  function buildIndex() {
    index = index || articles.map(article => {
      const parts = all(".address, .label, .name, .help, .path, td:last-child", article);
      const texts = parts.map(part => part.textContent);
      return fold(texts.join("\n") + "\n");
    });
  }

  function search() {
    const terms = fold(box.value).split(/\s+/).filter(Boolean).map(spellings);
    const active = terms.length > 0, rows = new Map();
    if (!active && !state.contains("searching")) return;
    buildIndex();
    let count = 0;
    articles.forEach((article, at) => {
      const found = terms.every(term => term.some(spelling => index[at].includes(spelling)));
      show(article, found);
      if (!found) return;
      count++;
      for (let group = article.parentNode; group.id !== "parameters"; group = group.parentNode)
        rows.set(group, (rows.get(group) || 0) + 1);
    });
    for (const group of groups) {
      show(group, !active || rows.has(group));
      if (group.id) show(links.get(group.id).parentNode, !group.hidden);
      else if (!group.hidden) group.style.containIntrinsicBlockSize = active ? rows.get(group) * 5.8 + "rem" : "";
    }
    state.toggle("searching", active);
    show(byId("nothing"), active && !count);
    byId("count").textContent = active ? `${count} / ${articles.length}` : "";
  }

  function clear() {
    box.value = "";
    search();
  }

  function mark(section) {
    if (current) current.removeAttribute("aria-current");
    current = section && links.get(section.id);
    if (!current) return;
    current.setAttribute("aria-current", "location");
    for (let up = current.closest("details"); up; up = up.parentNode.closest("details")) up.open = true;
    current.scrollIntoView({block: "nearest"});
  }

  function browse(open) {
    toggle.ariaExpanded = state.toggle("browsing", open);
  }

  function follow() {
    const target = document.querySelector(":target");
    if (!target) return;
    if (target.closest("[hidden]") || target.id === "top") clear();
    mark(target.closest("section"));
    target.scrollIntoView();
  }

  function step(from, by) {
    const shown = articles.filter(article => !article.hidden);
    const next = shown[shown.indexOf(from) + by];
    (next ? next.querySelector(".label a") : by < 0 ? box : document.activeElement).focus();
  }

  function onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const inBox = event.target === box, article = event.target.closest("article");
    if (event.key === "/" && !inBox) {
      box.focus();
      box.select();
    } else if (event.key === "Escape") {
      browse(false);
      clear();
      if (article) article.scrollIntoView();
    } else if (inBox && (event.key === "Enter" || event.key === "ArrowDown")) {
      step(null, 1);
    } else if (article && (event.key === "ArrowDown" || event.key === "ArrowUp")) {
      step(article, event.key === "ArrowDown" ? 1 : -1);
    } else {
      return;
    }
    event.preventDefault();
  }

  state.add("scripted");
  for (const control of all(".bar > [hidden]")) control.hidden = false;
  box.addEventListener("focus", () => setTimeout(buildIndex));
  box.addEventListener("input", () => {
    browse(false);
    scrollTo(0, 0);
    search();
  });
  toggle.addEventListener("click", () => browse(!state.contains("browsing")));
  document.querySelector("nav").addEventListener("click", event => event.target.closest("a") && browse(false));
  document.querySelector(".bar > a").addEventListener("click", clear);
  if (switcher) switcher.addEventListener("change", () => translate(switcher.value));
  addEventListener("keydown", onKey);
  addEventListener("hashchange", follow);
  addEventListener("load", follow);
  addEventListener("beforeprint", () => all("nav details").forEach(branch => branch.open = true));
})();
//]]>
