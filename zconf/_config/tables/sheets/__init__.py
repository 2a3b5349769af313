"""From the bytes of a text file or a workbook to its cells. Nothing here knows of kinds."""
