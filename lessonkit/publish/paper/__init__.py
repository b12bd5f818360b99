"""The steps of making a handout: contents, then markup, then pages, then the printer."""
