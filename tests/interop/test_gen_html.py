"""The manual in headless Chromium. A script appended to a copy of the page acts as the reader."""
import html
import json
import os
import re
import shutil
import subprocess
from xml.sax.saxutils import escape

from harness import ROOT, Case, description, item, var

INVERTER = ROOT / "docs" / "examples" / "inverter.xml"
READER = """<script>
const $ = selector => document.querySelector(selector);
const seen = selector => Array.from(document.querySelectorAll(selector)).filter(node => node.checkVisibility());
const type = text => {
  $("#search").value = text;
  $("#search").dispatchEvent(new Event("input"));
  return seen("article").map(node => node.id.slice(2));
};
const press = key => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
const next = name => new Promise(resolve => addEventListener(name, resolve, {once: true}));
next("load").then(async () => { %s }).catch(String).then(result => {
  document.body.replaceChildren(Object.assign(document.createElement("pre"), {textContent: JSON.stringify(result)}));
});
</script>"""


class Browser(Case):
    def read(self, source, script, fragment="", width=1300):
        browser = os.environ.get("CHROMIUM") or shutil.which("chromium")
        self.assertTrue(browser, "install chromium, or name a browser in CHROMIUM")
        page = self.file("page.html", self.drivekit("gen", "html", source).stdout + READER % script)
        done = subprocess.run(
            [browser, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update", *["--no-sandbox"] * (os.geteuid() == 0),
             f"--user-data-dir={self.folder / 'profile'}", f"--window-size={width},800", "--virtual-time-budget=5000",
             "--dump-dom", page.as_uri() + fragment], capture_output=True, encoding="utf-8", timeout=180)
        result = re.search("<pre>(.*)</pre>", done.stdout)
        self.assertTrue(result, done.stderr[-2000:])
        return json.loads(html.unescape(result[1]))

    def test_search(self):
        expected = {"CURRENT": ["rated_current", "current_limit"], "limit current": ["current_limit"],
                    "kuhlkorper": ["heatsink"], "6042h": ["speed_setpoint"], "0x2000,2": ["current_limit"],
                    "2000:01": ["rated_current"], "2000sub2": ["current_limit"], "vector": ["control_mode"], ".*(": []}
        found = self.read(INVERTER, f"""return [{json.dumps(list(expected))}.map(type), seen("#nothing").length,
            type("status") && seen("nav a").map(link => link.innerText), $("#count").value, type("").length]""")
        self.assertEqual(found, [list(expected.values()), 1, ["1 Drive"], "1 / 6", 6])

    def test_language_switch(self):
        # Until the first frame, what the page lays out lazily has no innerText.
        found = self.read(INVERTER, """$("#p-status").closest(".run").style.contentVisibility = "visible";
            $("#language").value = "de"; $("#language").dispatchEvent(new Event("change"));
            return [document.title, ...["nav a", "#p-status .label", "#p-status dt"].map(s => $(s).innerText)]""")
        self.assertEqual(found, ["EX100 – Parameterhandbuch", "1 Antrieb", "Statuswort", "Datentyp"])

    def test_keyboard(self):
        found = self.read(INVERTER, """press("/"); const first = document.activeElement.id;
            type("current"); press("Enter"); press("ArrowDown"); const link = document.activeElement.hash;
            press("Escape"); return [first, link, seen("article").length]""")
        self.assertEqual(found, ["search", "#p-current_limit", 6])

    def test_deep_links_among_5000(self):
        many = description("".join(item(f"i{n}", f"{0x2000 + n}") for n in range(5000)),
                           "".join(var(f"v{n}", f"i{n}") for n in range(5000)))
        found = self.read(self.file("many.xml", many), """
            const inView = () => { const top = $(":target").getBoundingClientRect().top; return top > 0 && top < 400; };
            const first = inView(), hits = type("v4999");
            location.hash = "#p-v2500"; await next("hashchange");
            return [first, hits, inView(), $("#search").value]""", "#p-v4000")
        self.assertEqual(found, [True, ["v4999"], True, ""])

    def test_awkward_text_on_a_narrow_screen(self):
        text = "\"'</script><script>window.ran = 1</script><img src=x onerror='window.ran = 1'>]]> Größe " + "x" * 150
        source = description(item("a", "0x2000"), var("v", "a", f"<help>{escape(text)}</help>"))
        found = self.read(self.file("a.xml", source), """
            const closed = seen("nav").length; $("#toggle").click();
            return [$("#p-v .help").textContent, "ran" in window, document.documentElement.scrollWidth > innerWidth,
                    closed, seen("nav").length]""", width=500)
        self.assertEqual(found, [text, False, False, 0, 1])
