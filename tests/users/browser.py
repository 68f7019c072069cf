"""Opens a page in headless Chromium, and prints what expressions give there, as JSON.

    browser.py FILE-OR-URL [--dark] [--width N] < one expression a line

These lines act as a user would, and downloads go to the working folder:

    click SELECTOR    double-click SELECTOR    key NAME, as in Tab or Control+Enter
    type JSON-STRING    drop FILE...    tab-to SELECTOR    wait EXPRESSION, until it is true
    open EXPRESSION, which gives a URL    forget what is stored    screenshot FILE
    tab NUMBER, from 0, where a new one opens the page    always STATEMENT, now and in later pages

The output has `values`, one for each other line, the console's `errors`, and every `request` that
the page made. Chromium is spoken to over a pipe, in its DevTools protocol.
"""

import argparse
import base64
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

FLAGS = [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--hide-scrollbars",
    "--remote-debugging-pipe",
]
KEY_CODES = {"Backspace": 8, "Tab": 9, "Enter": 13, "End": 35, "Home": 36, "ArrowLeft": 37,
             "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40, "a": 65}
MODIFIERS = {"Control": 2, "Shift": 8}
MOST_TABS = 30
PATIENCE_SECONDS = 90
Message = dict[str, Any]


class Browser:
    def __init__(self, profile: str, page: str, width: int, dark: bool) -> None:
        program = shutil.which("chromium") or shutil.which("chromium-browser") or "chromium"
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        # Chromium reads descriptor 3 and writes descriptor 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *FLAGS,
             *as_root, f"--user-data-dir={profile}"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.unread = b""
        self.calls = 0
        self.events: list[Message] = []
        self.session: Message = {}
        self.tabs: list[Message] = []
        self.preludes: list[str] = []
        self.page = page if "://" in page else Path(page).resolve().as_uri()
        self.width = width
        self.dark = dark

    def receive(self) -> Message:
        assert self.process.stdout
        while b"\0" not in self.unread:
            more = os.read(self.process.stdout.fileno(), 1 << 20)
            if not more:
                sys.exit("Chromium has ended")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message: Message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def send(self, method: str, params: Message) -> None:
        assert self.process.stdin
        self.calls += 1
        request = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        self.process.stdin.flush()

    def call(self, method: str, **params: Any) -> Message:
        self.send(method, params)
        while (reply := self.receive()).get("id") != self.calls:
            pass
        if "error" in reply or "exceptionDetails" in reply["result"]:
            sys.exit(f"{method} {params}: {reply}")
        return reply["result"]

    def heard(self, method: str) -> list[Message]:
        return [event["params"] for event in self.events if event["method"] == method]

    def go_to_tab(self, number: int) -> None:
        if number == len(self.tabs):
            self.add_tab()
            self.open(self.page)
        self.session = self.tabs[number]
        self.call("Page.bringToFront")

    def add_tab(self) -> None:
        self.session = {}
        self.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=os.getcwd())
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        self.tabs.append(self.session)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=self.width, height=800,
                  deviceScaleFactor=1, mobile=False)
        scheme = {"name": "prefers-color-scheme", "value": "dark" if self.dark else "light"}
        self.call("Emulation.setEmulatedMedia", features=[scheme])
        for source in self.preludes:
            self.call("Page.addScriptToEvaluateOnNewDocument", source=source)

    def always(self, source: str) -> None:
        self.preludes.append(source)
        self.call("Page.addScriptToEvaluateOnNewDocument", source=source, runImmediately=True)

    def open(self, url: str) -> None:
        for each in ("about:blank", url):
            self.call("Page.navigate", url=each)
            scheme = each.partition(":")[0]
            self.wait(f"location.protocol + document.readyState === '{scheme}:complete'")

    def wait(self, expression: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self.value(f"Boolean({expression})"):
            if time.monotonic() > deadline:
                sys.exit(f"never true: {expression}\n{self.value('document.body.innerText')}")
            time.sleep(0.02)

    def press(self, keys: str) -> None:
        *held, key = keys.split("+")
        text = "\r" if key == "Enter" and not held else ""
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, text=text,
                      windowsVirtualKeyCode=KEY_CODES[key],
                      modifiers=sum(MODIFIERS[each] for each in held))

    def tab_to(self, selector: str) -> None:
        target = f"document.querySelector({json.dumps(selector)})"
        for _ in range(MOST_TABS):
            if self.value(f"document.activeElement === {target}"):
                return
            behind = self.value(f"document.activeElement.compareDocumentPosition({target}) & 2")
            self.press("Shift+Tab" if behind else "Tab")
        sys.exit(f"the Tab key does not lead to {selector}")

    def drop(self, files: list[Path]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not all(map(Path.exists, files)) and time.monotonic() < deadline:
            time.sleep(0.02)  # One may still be downloading.
        data = {"items": [], "files": [str(each.resolve()) for each in files],
                "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, x=200, y=30, data=data)

    def value(self, expression: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True,
                          awaitPromise=True)
        return reply["result"].get("value")

    def click(self, selector: str, times: int = 1) -> None:
        x, y = self.value(
            f"(() => {{ const it = document.querySelector({json.dumps(selector)});"
            "it.scrollIntoView({block: 'nearest'}); const box = it.getBoundingClientRect();"
            "return [box.x + box.width / 2, box.y + box.height / 2]; })()")
        for count in range(1, times + 1):
            for kind in ("mousePressed", "mouseReleased"):
                self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left",
                          clickCount=count)

    def screenshot(self, file: Path) -> None:
        height = min(self.value("document.body.offsetHeight"), 4000)
        clip = {"x": 0, "y": 0, "width": self.width, "height": height, "scale": 1}
        picture = self.call("Page.captureScreenshot", captureBeyondViewport=True, clip=clip)
        file.write_bytes(base64.b64decode(picture["data"]))

    def close(self) -> None:
        self.session = {}
        if self.process.poll() is None:
            self.send("Browser.close", {})
        self.process.wait()


def visit(browser: Browser) -> Message:
    actions: dict[str, Callable[[str], object]] = {
        "click": browser.click,
        "double-click": lambda selector: browser.click(selector, 2),
        "key": browser.press,
        "tab-to": browser.tab_to,
        "type": lambda text: browser.call("Input.insertText", text=json.loads(text)),
        "drop": lambda files: browser.drop(list(map(Path, files.split()))),
        "wait": browser.wait,
        "open": lambda expression: browser.open(browser.value(expression)),
        "forget": lambda _: browser.value("localStorage.clear(); sessionStorage.clear()"),
        "screenshot": lambda file: browser.screenshot(Path(file)),
        "tab": lambda number: browser.go_to_tab(int(number)),
        "always": browser.always,
    }
    browser.go_to_tab(0)
    values = []
    for line in filter(None, map(str.strip, sys.stdin)):
        verb, _, rest = line.partition(" ")
        if verb in actions:
            actions[verb](rest)
        else:
            values.append(browser.value(line))
    complaints = ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")
    return {
        "values": values,
        "errors": [each for method in complaints for each in browser.heard(method)],
        "requests": [each["request"]["url"] for each in browser.heard("Network.requestWillBeSent")],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--width", type=int, default=1280)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile, options.page, options.width, options.dark)
        try:
            print(json.dumps(visit(browser)))
        finally:
            browser.close()


if __name__ == "__main__":
    main()
