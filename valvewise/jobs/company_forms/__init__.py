"""`--form`: a company's own data sheet, filled in for each tag.

`places` and `ticks` find what the form asks for, and `answers` gives it for one tag. `stencil` writes that into a copy
of the sheet's own XML, and `package` makes the workbook: a library that loads and saves one would lose its shapes.
"""

from valvewise.jobs.company_forms.filling import CompanyForm

__all__ = ["CompanyForm"]
