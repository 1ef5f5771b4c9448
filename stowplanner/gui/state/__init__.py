"""What the window holds: the document, a proposal, the selection and running solvers."""
