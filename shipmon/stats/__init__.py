"""Statistical tools. They work on plain arrays and know nothing of ships."""
