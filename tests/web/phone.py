"""A technician's thumbs on the page."""

from playwright.sync_api import expect

expect.set_options(timeout=60_000)

_SETTLED = """async () => {
    do await new Promise((resolve) => setTimeout(resolve, 20));
    while (isPolling || isDelivering);
}"""


class Phone:
    def __init__(self, page):
        self.page = page

    def settle(self):
        """Until the page has heard from the kit again, without waiting for its next poll."""
        for script in (_SETTLED, "pollNow()", _SETTLED):
            self.page.evaluate(script)

    def tab(self, name):
        self.page.locator("nav").get_by_text(name).tap()

    def press(self, label):
        self.page.locator(f'button:text-is("{label}"):visible').first.tap()

    def agree(self):
        self.page.wait_for_selector(".veil")
        self.page.wait_for_timeout(350)  # a quicker tap is taken for a bounce
        self.page.locator(".veil .primary").tap()

    def box(self, name):
        return self.page.locator(f'[name="{name}"]:visible')

    def type(self, name, text):
        self.box(name).fill(str(text))
        self.page.keyboard.press("Enter")

    def open_section(self, name):
        self.tab("Sheet")
        if self.page.locator(f"#section-{name}").get_attribute("open") is None:
            self.page.locator(f"#section-{name} summary").tap()

    def feed(self, fuel, mass):
        self.tab("Fuel")
        self.box("fuel").fill(fuel)
        self.type("mass", mass)

    def note(self, text):
        self.open_section("notes")
        self.box("note").fill(text)
        self.press("Add the note")

    def shows(self, text, within="body"):
        expect(self.page.locator(within)).to_contain_text(text, use_inner_text=True)

    def go_out_of_range(self, is_out=True):
        self.page.context.set_offline(is_out)
        self.settle()
