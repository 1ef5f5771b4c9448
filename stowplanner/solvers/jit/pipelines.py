"""Numba's compiler, without the work that the search has no use for.

Left to itself, numba optimises each kernel and turns it into machine code, and does so again inside every kernel that
calls it. Only the outermost copy ever runs. Leaving out the others reaches into numba's private methods, so it is done
only with the releases for which it is known to work. Any other compiles the same kernels more slowly.
"""

from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.types.misc import unliteral

_KNOWN_TO_WORK = (0, 61) <= numba.version_info.short <= (0, 68)
# The kernels branch much and have short loops. Higher levels and vector instructions do not make them faster.
_SETTINGS = {"OPT": 1, "LOOP_VECTORIZE": False}


class _InnerLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        # Callers take their copies from a module that is set aside now.
        self._get_module_for_linking()
        self._final_module: Any = self._final_module.clone()
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"
        super()._finalize_final_module()


class _OuterLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        usual = {name: getattr(numba.config, name) for name in _SETTINGS}
        vars(numba.config).update(_SETTINGS)
        try:
            super()._optimize_final_module()
        finally:
            vars(numba.config).update(usual)


class InnerPipeline(Compiler):  # type: ignore[misc]
    """For a kernel that only other kernels call."""

    library: type = _InnerLibrary

    def compile_extra(self, function: Any) -> Any:
        if _KNOWN_TO_WORK:
            self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
            self.state.library.enable_object_caching()
        return super().compile_extra(function)


class OuterPipeline(InnerPipeline):
    """For a kernel that Python calls."""

    library = _OuterLibrary


def compile_once_for_all_constants(kernel: Any) -> None:
    """Numba would compile a kernel again for each constant that it is called with."""
    if _KNOWN_TO_WORK:
        usual = kernel.get_call_template
        kernel.get_call_template = lambda given, named: usual(tuple(map(unliteral, given)), named)
