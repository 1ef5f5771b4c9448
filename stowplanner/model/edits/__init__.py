"""Changes to a project. Each returns a new project, or raises and changes nothing."""
