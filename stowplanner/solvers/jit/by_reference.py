"""Named tuples of arrays that kernels pass as one pointer.

Numba passes a tuple as all of its words, which for the search's tables are hundreds. Compiling those copies at every
call took most of the compiler's time. Inside a kernel such a tuple reads as before, but only by its fields' names.
"""

from typing import Any, TypeVar

import numba
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

_Tuple = TypeVar("_Tuple", bound=type)


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"reference to {target}")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        """For the names of compiled functions, which would otherwise spell out every field."""
        return self.target.instance_class.__name__, (self._code,)


class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        target = reference.target
        return target[target.fields.index(name)] if name in target.fields else None


def _read_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))


def _from_python(reference: _Reference, value: Any, call: Any) -> Any:
    """The tuple lies on the stack for as long as the call from Python lasts."""
    native = call.unbox(reference.target, value)
    return NativeValue(cgutils.alloca_once_value(call.builder, native.value), native.is_error, native.cleanup)


def _type_of(value: Any, context: Any) -> _Reference:
    return _Reference(types.BaseTuple.from_types([numba.typeof(field) for field in value], type(value)))


register_model(_Reference)(_Pointer)
infer_getattr(_Fields)
lower_getattr_generic(_Reference)(_read_field)
unbox(_Reference)(_from_python)


def by_reference(named_tuple: _Tuple) -> _Tuple:
    """For a class of tuples that only Python makes, and that no kernel returns."""
    typeof_impl.register(named_tuple)(_type_of)
    return named_tuple
