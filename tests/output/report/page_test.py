"""The report in a browser."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import eddy2d
from browser import Browser
from wire_case import MU0, PROJECT, RADIUS, current_density, impedance, ramp, wire

FLUX, CURRENT = "[data-field=B]", "[data-field=J]"


@pytest.fixture(scope="module")
def page() -> Iterator[Browser]:
    browser = Browser()
    yield browser
    browser.driver.quit()


def show(page: Browser, folder: Path, case: Any, **keywords: Any) -> None:
    eddy2d.solve(case, **keywords).save_report(folder / "report.html")
    page.open(folder / "report.html")


def numbers_in(text: str) -> list[float]:
    """Those with a unit, without its prefix."""
    factors = {"p": 1e-12, "n": 1e-9, "µ": 1e-6, "m": 1e-3, "": 1, "k": 1e3, "M": 1e6}
    return [float(number) * factors[prefix] for number, prefix in re.findall(r"(-?[\d.e+-]+) ([pnµmkM]?)[TAmΩ]", text)]


def reading(page: Browser, field: str, right: int = 0) -> tuple[float, float]:
    """The value under the pointer, and its distance from the origin."""
    value, x, y = numbers_in(page.hover(f"{field} canvas", right))
    return value, float(np.hypot(x, y))


def test_maps_show_the_field_at_each_step_and_phase(page: Browser, tmp_path: Path) -> None:
    show(page, tmp_path, wire(sweep={"f": [1e3, 3e4]}, accuracy={"results": ["wire.resistance"]}))
    assert page.texts(".legend li") == ["winding wire (copper) inner", "air outer"]
    assert page.texts("#maps figcaption b") == ["Flux density (µT)", "Current density (kA/m²)", "Loss density (kW/m³)"]
    for step, frequency in (1, 3e4), (0, 1e3):
        page.slide("#step", step)
        value, error = numbers_in(" ".join(page.texts(".card")))
        assert abs(value - impedance(frequency).real) <= error and page.texts("#step-label") == [f"f = {frequency:g}"]
        for right in 0, 150:
            density, r = reading(page, CURRENT, right)
            assert density == pytest.approx(abs(current_density(frequency, r)), rel=0.05)
    for degrees in 0, 120:
        page.slide("#phase", degrees)
        density, r = reading(page, CURRENT, 150)
        assert density == pytest.approx((current_density(1e3, r) * np.exp(1j * np.radians(degrees))).real, rel=0.05)


def test_maps_are_framed_on_the_device_and_zoom(page: Browser, tmp_path: Path) -> None:
    show(page, tmp_path, wire())
    is_copper = (page.pixels("#device canvas") == (0xe0, 0x7b, 0x28)).all(axis=2)
    assert is_copper.any(axis=1).mean() > 0.8
    at_first = reading(page, FLUX, 100)[1]
    page.click("#zoom-in")
    assert reading(page, FLUX, 100)[1] == pytest.approx(at_first / 2, rel=0.02)
    page.click("#zoom-all")
    b, r = reading(page, FLUX, 100)
    assert r == pytest.approx(10 * at_first, rel=0.02) and b == pytest.approx(MU0 / (2 * np.pi * r), rel=0.05)
    is_dark = page.pixels(f"{FLUX} canvas").max(axis=2) < 170
    assert np.count_nonzero(np.diff(is_dark[len(is_dark) // 2])) > 40, "field lines cross the middle row"


def test_a_transient_has_curves_with_values_on_hover_and_a_loss_chart(page: Browser, tmp_path: Path) -> None:
    show(page, tmp_path, ramp(list(range(1, 102))) | {"accuracy": {"results": ["wire.current"]}})
    assert re.fullmatch(r"\d+\.0+ ± \S+ A\ntime \(s\) = \d+", tip := page.hover(".overview .chart svg", 30))
    assert float(tip.split()[0]) == float(tip.split()[-1]) and page.find(".overview .chart .band")
    assert page.texts(".bars th") == ["inner"] and "100.0 %" in page.texts(".bars td")
    assert reading(page, CURRENT)[0] == pytest.approx(101 / (np.pi * RADIUS**2), rel=0.05)
    page.slide("#step", 0)
    assert page.texts("#step-label") == ["t = 1 s"]
    assert reading(page, CURRENT)[0] == pytest.approx(1 / (np.pi * RADIUS**2), rel=0.05)


def test_a_notebook_shows_the_report_and_names_stay_text(page: Browser, tmp_path: Path) -> None:
    name = "</script><i>\"it's\" &amp;"
    (tmp_path / "wire.geo").write_text((PROJECT / "meshes/two-circles.geo").read_text().replace('"outer"', '"</script>"'))
    results = eddy2d.solve(wire(title=name, mesh={"file": tmp_path / "wire.geo", "unit": "mm"}, materials={name: {}},
                                regions={"inner": {"material": "copper"}, "</script>": {"material": name}}))
    (tmp_path / "notebook.html").write_text("<meta charset='utf-8'><main></main>" + results._repr_html_())
    page.open(tmp_path / "notebook.html")
    page.driver.switch_to.frame(page.find("iframe"))
    page.wait()
    assert page.texts("h1") == [name] and f"{name} </script>" in page.texts(".legend li")
    assert page.pixels(f"{FLUX} canvas").std() > 10
    page.driver.switch_to.default_content()
