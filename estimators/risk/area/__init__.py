"""What the site's layers hold in and near an area."""
