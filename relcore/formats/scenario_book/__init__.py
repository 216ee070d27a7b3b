"""A whole scenario as one workbook, with a sheet for each kind of part. It is also the template."""
