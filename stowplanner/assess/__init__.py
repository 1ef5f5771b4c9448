"""The one evaluator: every figure that a person sees comes from `evaluation.evaluate`."""
