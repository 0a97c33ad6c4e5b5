import shutil
import socket

import pytest


@pytest.fixture(scope="session", autouse=True)
def _kept_from_the_world(tmp_path_factory):
    """No test reaches the download site or the user's folders. The socket never listens, so a download is refused."""
    with socket.socket() as closed, pytest.MonkeyPatch.context() as patch:
        closed.bind(("127.0.0.1", 0))
        patch.setenv("KILNKIT_IMAGE_URL", f"http://127.0.0.1:{closed.getsockname()[1]}/")
        patch.setenv("no_proxy", "127.0.0.1")
        patch.delenv("KILNKIT_PORT", raising=False)
        for name in ("KILNKIT_CACHE", "KILNKIT_BACKUPS"):
            patch.setenv(name, str(tmp_path_factory.mktemp("user")))
        yield


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium. Tests that need it skip where there is none."""
    executable = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if executable is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def page(browser):
    """A page with the network off. A script error, a dialog or a request for anything but a file fails the test."""
    context = browser.new_context(offline=True, viewport={"width": 1100, "height": 900})
    page, trouble = context.new_page(), []
    page.set_default_timeout(120_000)
    page.on("pageerror", trouble.append)
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url))
    yield page
    context.close()
    assert trouble == []
