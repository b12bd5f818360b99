"""Run axe-core, a checker of accessibility, on a page that is open in playwright."""

from axe_playwright_python.sync_playwright import Axe


def violations(page):
    """A line for each element that breaks one of axe's default rules. Hidden ones are not seen."""
    return [
        f"{rule['id']}: {node['html'][:150]} ({node['failureSummary']})"
        for rule in Axe().run(page).response["violations"]
        for node in rule["nodes"]
    ]
