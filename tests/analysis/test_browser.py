"""The page in a real browser."""

import os
import shutil
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from wdmsweep.cli import main


@pytest.fixture
def browser(tmp_path):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", f"user-data-dir={tmp_path / 'profile'}",
                 *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument("--" + flag)
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def test_the_page_opens_with_the_answer_and_fits_a_desktop_and_a_phone(stored, browser):
    assert main([str(stored["models"].path), "-o", "page.html"]) == 0
    for width in (1280, 375):
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        browser.get(Path("page.html").resolve().as_uri())
        assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        assert browser.execute_script("return [...document.images].every(i => i.naturalWidth > 0)")
        finding, figure, contents = (browser.find_element(By.TAG_NAME, name)
                                     for name in ("li", "figure", "nav"))
        assert finding.text.startswith("Model sp_c2")
        assert finding.rect["y"] < figure.rect["y"] < min(800, contents.rect["y"])
        panes = browser.find_elements(By.CSS_SELECTOR, ".picker section")
        browser.find_elements(By.CSS_SELECTOR, ".picker label")[1].click()
        assert [pane.is_displayed() for pane in panes] == [False, True]
