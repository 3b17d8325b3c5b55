"""Record the README's animation from the real app: python -m tests.browser.record_animation"""

import io
import os
import shutil

from PIL import Image
from playwright.sync_api import sync_playwright

from benchmarks.server import serving
from mis_engine.utils.resources import home
from tests.browser.canvas import Canvas
from tests.browser.steps import go, settle

OUTPUT = home() / "docs" / "app.webp"
VIEWPORT = {"width": 1280, "height": 720}
FRAME_MILLISECONDS = 125


class Recording:
    """Frames with their lengths. The time between two calls is cut out."""

    def __init__(self, page):
        self.page, self.frames, self.milliseconds = page, [], []

    def hold(self, seconds):
        self.frames.append(Image.open(io.BytesIO(self.page.screenshot())))
        self.milliseconds.append(round(1000 * seconds))

    def play(self, canvas):
        """Film the spread on a stepped clock, so that a busy machine drops no frame."""
        clock = self.page.clock
        clock.pause_at(self.page.evaluate("Date.now()") / 1000 + 5)
        canvas.button("Play").click()
        left = 6  # "Pause" goes when the last round begins, not when it ends
        while left:
            clock.run_for(FRAME_MILLISECONDS)
            self.hold(FRAME_MILLISECONDS / 1000)
            left -= not canvas.button("Pause").is_visible()
        self.hold(1)
        clock.resume()

    def save(self):
        first, *rest = self.frames
        options = {"duration": self.milliseconds, "quality": 75, "minimize_size": True}
        first.save(OUTPUT, save_all=True, append_images=rest, **options)
        print(f"{OUTPUT}: {sum(self.milliseconds) / 1000:.1f} s, {OUTPUT.stat().st_size:,} bytes")


def explore(page, recording):
    canvas = Canvas(page, "explore")
    settle(page)
    canvas.wait(lambda drawn: drawn["round"] == drawn["last"])
    recording.play(canvas)
    for key in ("ArrowLeft", "ArrowLeft"):
        page.get_by_role("slider", name="Spending slider").press(key)
        settle(page)
        recording.hold(0.9)


def challenge(page, recording):
    go(page, "Challenge")
    board = Canvas(page, "challenge")
    recording.hold(0.6)
    for name in ("Ana", "Jo"):
        board.click(name)
        board.wait(lambda drawn, name=name: drawn["nodes"][name]["state"] == "seed")
        board.wait(lambda drawn: drawn["round"] == drawn["last"])
        settle(page)
        recording.hold(0.8)
    page.get_by_role("button", name="Check", exact=True).click()
    page.get_by_text("✓ First seeds").wait_for()
    settle(page)
    recording.hold(1.3)


def main():
    with serving() as server, sync_playwright() as playwright:
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        page = playwright.chromium.launch(executable_path=chromium).new_page(viewport=VIEWPORT)
        page.clock.install()
        page.goto(server.address)
        recording = Recording(page)
        explore(page, recording)
        challenge(page, recording)
    recording.save()


if __name__ == "__main__":
    main()
