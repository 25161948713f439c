// Starts the firmware, and gives it what hardware.as.ts declares.
#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <avr/wdt.h>
#include "firmware.c"

#ifndef USART_RX_vect
#define USART_RX_vect USART0_RX_vect
#define USART_TX_vect USART0_TX_vect
#endif

extern const uint8_t __data_load_end[]; // The wiring table follows the program in flash.
static w2c_firmware firmware;
typedef struct w2c_hardware0x2Eas *hardware;

u32 w2c_hardware0x2Eas_peek(hardware _, u32 address) { return _SFR_MEM8((uint16_t)address); }
void w2c_hardware0x2Eas_poke(hardware _, u32 address, u32 value) { _SFR_MEM8((uint16_t)address) = value; }
u32 w2c_hardware0x2Eas_flash(hardware _, u32 offset) { return pgm_read_byte(__data_load_end + offset); }
void w2c_hardware0x2Eas_fence(hardware _) { __asm__ volatile("" ::: "memory"); }

ISR(USART_RX_vect) { w2c_firmware_onReceived(&firmware); }
ISR(USART_TX_vect) { w2c_firmware_onSent(&firmware); }

int main(void) {
  MCUSR = 0;
  wdt_enable(WDTO_250MS);
  wasm2c_firmware_instantiate(&firmware, NULL);
  w2c_firmware_setup(&firmware);
  sei();
  for (;;) {
    w2c_firmware_loop(&firmware);
    wdt_reset();
  }
}
