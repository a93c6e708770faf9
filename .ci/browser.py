"""Clicks through the exported pages in headless Chromium. Usage: browser.py PATH-TO-MUTILDE"""

import itertools
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

SCRIPT = r"""
:calculus lmm
:work <mu a. <\x. x | y :: b> | mu~ x. <z | b>>
:export graph fork.html
:calculus cbn
:work (\x_1. f x_1 x_1) ((\é. é) z)  -- <script>document.title = "run"</script>
:export graph large.html
:export session session.html
"""


class Pages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = pathlib.Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run([BINARY], input=SCRIPT.encode(), cwd=cls.folder, check=True, stdout=subprocess.DEVNULL)
        options = webdriver.ChromeOptions()
        flags = "headless disable-gpu disable-quic disable-dev-shm-usage no-first-run disable-background-networking"
        for flag in flags.split() + ["disable-component-update", "disable-sync"] + ["no-sandbox"] * (os.getuid() == 0):
            options.add_argument("--" + flag)
        cls.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, name, width=1200, scheme="light"):
        screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", media)
        self.browser.get((self.folder / name).as_uri())

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(self.js("performance.getEntriesByType('resource').length"), 0)

    def js(self, expression):
        return self.browser.execute_script("return " + expression)

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def assert_at(self, expression):
        """The desk shows this normal form, and the map marks its box."""
        self.assertEqual(self.find(".state:not([hidden]) .expression").text, expression)
        self.assertIn("A normal form", self.find(".state:not([hidden])").text)
        self.assertIn(expression, self.find("#map .current").text)

    def test_clicking_reaches_both_normal_forms(self):
        self.open("fork.html")
        self.find(".state:not([hidden]) .chip[data-rule='σ']").click()
        self.assert_at("⟨z | b⟩")
        self.find("#back").click()
        for rule in "πβσ":
            self.find(f".state:not([hidden]) .chip[data-rule='{rule}']").click()
        self.assert_at("⟨y | b⟩")
        self.assertEqual(self.js("document.querySelectorAll('.edge.taken').length"), 3)

    def test_the_keyboard_is_enough(self):
        self.open("fork.html")
        webdriver.ActionChains(self.browser).send_keys("2", "1", Keys.LEFT, "1", "1").perform()
        self.assert_at("⟨y | b⟩")
        webdriver.ActionChains(self.browser).send_keys(Keys.HOME, Keys.TAB, Keys.ENTER).perform()
        self.assert_at("⟨z | b⟩")

    def test_a_narrow_screen_does_not_scroll_sideways(self):
        for name in ["fork.html", "large.html", "session.html"]:
            self.open(name, width=360)
            self.assertLessEqual(self.js("document.documentElement.scrollWidth"), 360, name)

    def test_light_and_dark(self):
        brightness = "getComputedStyle(document.body).{}.match(/\\d+/g).slice(0, 3).reduce((sum, part) => sum + +part, 0)"
        for scheme, sign in [("light", 1), ("dark", -1)]:
            self.open("fork.html", scheme=scheme)
            self.assertGreater(sign * (self.js(brightness.format("backgroundColor")) - self.js(brightness.format("color"))), 450)

    def test_labels_fit_their_boxes_and_do_not_overlap(self):
        self.open("large.html")
        shapes = self.js(
            "[...document.querySelectorAll('.node, .label')].map(group =>"
            " [...group.querySelectorAll('rect, text')].map(part => part.getBoundingClientRect().toJSON()))"
        )
        self.assertGreaterEqual(self.js("document.querySelectorAll('.node').length"), 30)
        for box, *parts in shapes:
            for part in parts:
                self.assertTrue(box["left"] <= part["left"] and part["right"] <= box["right"], part)
        for (one, *_), (other, *_) in itertools.combinations(shapes, 2):
            apart = [one[low] >= other[high] or other[low] >= one[high] for low, high in [("left", "right"), ("top", "bottom")]]
            self.assertTrue(any(apart), (one, other))

    def test_comments_stay_text(self):
        self.open("session.html")
        self.assertIn('<script>document.title = "run"</script>', self.find("main").text)
        self.assertNotEqual(self.browser.title, "run")


if __name__ == "__main__":
    BINARY = os.path.abspath(sys.argv.pop())
    unittest.main()
