"""The fit of the default model to the laboratory experiments, and what each of its rules is for."""
