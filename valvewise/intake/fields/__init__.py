"""From a table's cells or a document's tree to the fields of a service, a proposal or a catalog's entry."""
