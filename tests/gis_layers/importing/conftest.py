import pytest

from ecomarpol.gis_layers.importing.drafts import read_draft
from ecomarpol.gis_layers.importing.files import with_companions
from ecomarpol.gis_layers.importing.options import ImportOptions


@pytest.fixture
def draft(tmp_path):
    """Read a path, or text or bytes saved under `name`."""

    def read(content, layer_id="own", name="places.csv", **options):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / name
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_draft(with_companions(path), ImportOptions(id=layer_id, **options))

    return read
