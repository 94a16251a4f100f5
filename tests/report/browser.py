"""Headless Chromium, with its console and its requests on record."""

import json
import os
import shutil
import time

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
         "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1300,1000"]


class Browser:
    def __init__(self, downloads):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(downloads)})
        self.downloads = downloads

    def open(self, page):
        self.driver.get("about:blank")
        self.requests()
        self.driver.get(page.as_uri())

    def resize(self, width):
        """A window cannot be as narrow as a phone. A width of 0 is the window's own."""
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {"width": width, "height": 0, "deviceScaleFactor": 1, "mobile": False})

    def overflows(self):
        return self.driver.execute_script("return document.documentElement.scrollWidth > innerWidth")

    def console(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def requests(self):
        """Since the last call, but for data that the page itself holds."""
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        urls = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
        return [url for url in urls if not url.startswith(("data:", "blob:"))]

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def text(self):
        return self.all("body")[0].text

    def rows(self, caption):
        """Of the first table with that caption, as lists of texts."""
        return self.driver.execute_script(
            "const table = [...document.querySelectorAll('table')].find(each => each.caption?.textContent == arguments[0]);"
            "return [...table.rows].map(row => [...row.cells].map(cell => cell.textContent.replace('−', '-')))", caption)

    def titles(self):
        return [each.get_attribute("aria-label") for each in self.all("figure > svg")]

    def figure(self, title):
        return self.all("figure")[self.titles().index(title)]

    def place(self, title, across, up):
        """Scrolls to the point that is these shares of the way along a figure's axes, and says where it is."""
        box = self.driver.execute_script(
            "arguments[0].scrollIntoView({block: 'center'});"
            "return arguments[0].querySelector('.frame, .facets').getBoundingClientRect().toJSON()", self.figure(title))
        return {"x": box["left"] + across * box["width"], "y": box["bottom"] - up * box["height"]}

    def hover(self, title, across, up):
        """The tip's heading, and its values by name."""
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": "mouseMoved", **self.place(title, across, up)})
        cells = [each.text.replace("−", "-") for each in self.all("#tip td")]
        return self.all("#tip b")[0].text, dict(zip(cells[::2], cells[1::2]))

    def click(self, title, across, up):
        place = self.place(title, across, up)
        for kind in ("mousePressed", "mouseReleased"):
            self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": kind, "button": "left", "clickCount": 1, **place})

    def colour(self, title, across, up):
        """Red, green and blue of the heat map's cell there."""
        fill = self.driver.execute_script(
            "return document.elementsFromPoint(arguments[0].x, arguments[0].y)"
            ".find(each => each.tagName == 'path').getAttribute('fill')", self.place(title, across, up))
        return [int(part) for part in fill[len("rgb("):-1].split(",")]

    def save(self, title, kind):
        """Presses a figure's button, and returns the bytes of the file."""
        self.figure(title).find_element("xpath", f".//button[.='{kind}']").click()
        for _ in range(600):
            for path in self.downloads.glob(f"*.{kind.lower()}"):
                if saved := path.read_bytes():
                    path.unlink()
                    return saved
            time.sleep(0.1)
        raise TimeoutError(f"no {kind} was saved")
