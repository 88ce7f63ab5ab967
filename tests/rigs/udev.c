/* Stands in for libudev in the test's Chromium. It lists one USB serial adapter, whose device node
   and ids come from the environment. serial.ts adds the functions that may do nothing. */
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

static char handle;

void *udev_new(void) { return &handle; }
void *udev_enumerate_new(void) { return &handle; }
void *udev_enumerate_get_list_entry(void) { return &handle; }
void *udev_device_new_from_syspath(void) { return &handle; }
void *udev_monitor_new_from_netlink(void) { return &handle; }
int udev_monitor_get_fd(void) { return eventfd(0, EFD_CLOEXEC); }
const char *udev_list_entry_get_name(void) { return "/sys/test/adapter"; }
const char *udev_device_get_syspath(void) { return "/sys/test/adapter"; }
const char *udev_device_get_subsystem(void) { return "tty"; }

const char *udev_device_get_property_value(void *device, const char *key) {
  char variable[80] = "ADAPTER_";
  return getenv(strncat(variable, key, 64));
}
