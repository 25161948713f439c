// A minimal runtime for wasm2c's output, on a chip with 16-bit addresses and no room for the real one.
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static uint8_t memory[MEMORY_BYTES];
#define AT(type, address) (*(type __attribute__((may_alias)) *)(memory + (uint16_t)(address)))
#define i32_load8_u_default32(_, address) ((u32)AT(uint8_t, address))
#define i32_load16_s_default32(_, address) ((u32)(s32)AT(int16_t, address))
#define i32_store8_default32(_, address, value) (AT(uint8_t, address) = (value))
#define i32_store16_default32(_, address, value) (AT(uint16_t, address) = (value))

typedef char wasm_rt_memory_t;
typedef const char *wasm_rt_func_type_t;
#define WASM_RT_I32 0
#define FUNC_TYPE_T(name) static const char *const name
#define FUNC_PROLOGUE
#define FUNC_EPILOGUE
#define UNREACHABLE for (;;) // The watchdog timer then resets the chip.
#define assert(...)
#define wasm_rt_allocate_memory(...)
#define wasm_rt_free_memory(...)
