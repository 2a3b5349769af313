from zconf._kinds.shapes.page import Page, untyped

KIND = Page(
    key="applicationRules",
    path="/application-rules",
    known=untyped("applyItemAllocationRule unapplyItemAllocationRule"),
    is_whole=True,
)
