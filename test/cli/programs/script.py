"""Mistakes made through ctypes. Calls the functions that its arguments name."""
import sys
from ctypes import CDLL, Structure, byref, c_float, c_uint32, c_void_p, pointer

vk = CDLL("libvulkan.so.1")


def info(structure_type, *members):
    """A Vulkan structure. It is zero after the given members."""
    fields = [c_uint32(structure_type), c_void_p(), *members, (c_void_p * 8)()]

    class Info(Structure):
        _fields_ = [(f"field{index}", type(field)) for index, field in enumerate(fields)]

    return pointer(Info(*fields))


def create(command, *arguments):
    handle = c_void_p()
    if command(*arguments, byref(handle)) < 0:
        sys.exit(70)
    return handle


instance = create(vk.vkCreateInstance, info(1), None)
physical = create(vk.vkEnumeratePhysicalDevices, instance, byref(c_uint32(1)))
queue = info(2, c_uint32(0), c_uint32(0), c_uint32(1), pointer(c_float(1)))
device = create(vk.vkCreateDevice, physical, info(3, c_uint32(0), c_uint32(1), queue), None)
pool = create(vk.vkCreateCommandPool, device, info(39), None)
buffer = create(vk.vkAllocateCommandBuffers, device, info(40, pool, c_uint32(0), c_uint32(1)))


def old_end():
    vk.vkEndCommandBuffer(buffer)


def new_end():
    vk.vkEndCommandBuffer(buffer)


def old_leak():
    create(vk.vkCreateFence, device, info(8), None)


def new_leak():
    create(vk.vkCreateFence, device, info(8), None)


for name in sys.argv[1:]:
    globals()[name]()
vk.vkDestroyCommandPool(device, pool, None)
vk.vkDestroyDevice(device, None)
vk.vkDestroyInstance(instance, None)
