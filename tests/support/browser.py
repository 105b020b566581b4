"""A report in headless Chromium."""

import base64
import io
import os
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

PATIENCE = 120  # seconds, for a busy machine
OFFLINE = ["--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


class Browser:
    def __init__(self) -> None:
        options: Any = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ["--headless", "--disable-gpu", "--window-size=1400,1000", *OFFLINE]:
            options.add_argument(flag)
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver: Any = webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options)

    def open(self, page: Path) -> None:
        self.driver.get(page.resolve().as_uri())
        self.wait()

    def wait(self) -> None:
        """Until the pictures are drawn. Fails if the page has had an error."""
        def is_drawn(driver: Any) -> bool:
            assert driver.get_log("browser") == []
            return bool(driver.execute_script("return document.querySelector('main').ariaBusy !== 'true'"))
        WebDriverWait(self.driver, PATIENCE, poll_frequency=0.02).until(is_drawn)
        assert self.driver.get_log("browser") == []

    def find(self, selector: str) -> Any:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector: str) -> list[str]:
        """Of the elements that can be seen."""
        return [text for element in self.driver.find_elements(By.CSS_SELECTOR, selector) if (text := element.text)]

    def click(self, selector: str) -> None:
        self.find(selector).click()
        self.wait()

    def slide(self, selector: str, value: int) -> None:
        self.driver.execute_script("arguments[0].value = arguments[1];"
                                   "arguments[0].dispatchEvent(new Event('input', {bubbles: true}))", self.find(selector), value)
        self.wait()

    def hover(self, selector: str, right: int = 0, up: int = 0) -> str:
        """The tip that shows at so many pixels from the middle of an element."""
        element = self.find(selector)
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        actions: Any = ActionChains
        actions(self.driver, duration=0).move_to_element_with_offset(element, right, -up).perform()
        return str(self.find("#tip").text)

    def pixels(self, selector: str) -> NDArray[np.uint8]:
        """Of a canvas, as rows of red, green and blue."""
        address = self.driver.execute_script("return arguments[0].toDataURL()", self.find(selector))
        return np.asarray(Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))).convert("RGB"))
