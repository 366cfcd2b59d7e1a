"""The browser's pages and the JSON API. The server keeps nothing between requests, and works in other processes."""
