"""The cranes' whole job: every box and hatch cover that is lifted at a call, in order."""
