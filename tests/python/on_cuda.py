"""Reads a DLPack capsule as a GPU library would, and holds it against the CPU. It runs under a launcher."""

import ctypes

import numpy as np
from halls import hall

import crowdtide

CUDA = 2  # DLPack's kDLCUDA, and also cudaMemcpyDeviceToHost.


class Tensor(ctypes.Structure):
    _fields_ = (
        ("data", ctypes.c_uint64),
        ("device", ctypes.c_int32 * 2),
        ("dimensions", ctypes.c_int32),
        ("type", ctypes.c_int32),
        ("shape", ctypes.POINTER(ctypes.c_int64)),
        ("strides", ctypes.POINTER(ctypes.c_int64)),
        ("offset", ctypes.c_uint64),
    )


def stepped(backend):
    simulation = crowdtide.Simulation(hall(), backend=backend)
    simulation.step(8)
    simulation.set_route("visitors", "west")
    simulation.step(8)
    return simulation


on_cpu, on_cuda = stepped("cpu"), stepped("cuda")
assert on_cuda.summary()["state_hash"] == on_cpu.summary()["state_hash"]

position = on_cuda.device_state().position
assert position.__dlpack_device__() == (CUDA, 0)
capsule = position.__dlpack__(stream=1)
ctypes.pythonapi.PyCapsule_GetPointer.restype = ctypes.POINTER(Tensor)
tensor = ctypes.pythonapi.PyCapsule_GetPointer(ctypes.py_object(capsule), b"dltensor").contents
copy = np.empty((tensor.shape[0], tensor.strides[0]), dtype=np.float32)
runtime = ctypes.CDLL(crowdtide._core.__file__)
source = ctypes.c_void_p(tensor.data + tensor.offset)
memcpy = getattr(ctypes.CDLL(None), "cudaMemcpy", None) or runtime.cudaMemcpy
assert memcpy(ctypes.c_void_p(copy.ctypes.data), source, ctypes.c_size_t(copy.nbytes), CUDA) == 0
assert np.array_equal(copy[:, : tensor.shape[1]], np.from_dlpack(on_cpu.device_state().position))
