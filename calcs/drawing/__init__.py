"""The drawing kit that all figures share. It makes shapes; `render` puts them on a page."""
