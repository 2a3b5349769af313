"""One plan or report as text, JSON or Markdown. Nothing here prints."""
