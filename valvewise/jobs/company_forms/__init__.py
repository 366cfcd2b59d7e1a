"""`--form`: a company's own data sheet, filled in for each tag. `places` finds the cells, and `filling` writes them."""

from valvewise.jobs.company_forms.filling import CompanyForm

__all__ = ["CompanyForm"]
