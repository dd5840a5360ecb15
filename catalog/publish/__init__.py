"""From the database to the static site: pages, downloads and the data that the browser reads."""
