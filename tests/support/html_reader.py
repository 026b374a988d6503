"""Read the text of a page in the browser, with whitespace collapsed."""


def get_text(locator):
    return " ".join(locator.text_content().split())


def list_texts(page, selector):
    return [get_text(element) for element in page.locator(selector).all()]


def list_row_cells(page, section, label):
    """Return the cell texts of the table row in `section` whose header is `label`."""
    heading = page.get_by_role("rowheader", name=label)
    return list_texts(page.locator(f"{section} tr", has=heading), "td")


def list_texts_by_position(locator):
    """Return the texts of the elements of `locator`, from top to bottom on the screen."""
    return [
        get_text(element)
        for element in sorted(locator.all(), key=lambda element: element.bounding_box()["y"])
    ]
