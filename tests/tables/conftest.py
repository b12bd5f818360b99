import openpyxl
import pytest

import sirkit as sk


@pytest.fixture
def read(tmp_path):
    """Save text, bytes or {sheet: rows} as a file, and read it."""

    def read(content, *args, **options):
        path = tmp_path / "my cases"
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            for title, rows in content.items():
                page = book.create_sheet(title)
                for row in rows:
                    page.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        return sk.read_counts(path, *args, **options)

    return read
