import pytest

from tests.web.phone import Phone


@pytest.fixture
def new_phone(browser):
    """Opens a URL on a phone of its own. A script error, a dialog or a request to any other place fails the test."""
    contexts, trouble = [], []

    def open_page(url):
        context = browser.new_context(viewport={"width": 360, "height": 740}, has_touch=True, is_mobile=True)
        contexts.append(context)
        page, own = context.new_page(), (url.partition("#")[0], "data:")
        page.set_default_timeout(60_000)
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda message: "Content Security" in message.text and trouble.append(message.text))
        page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
        page.goto(url)
        phone = Phone(page)
        phone.settle()
        return phone

    yield open_page
    for context in contexts:
        context.close()
    assert trouble == []
