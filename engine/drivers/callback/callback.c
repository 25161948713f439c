// A driver's callback, which hands each block to the audio thread and waits for it until a deadline. It is C because a
// callback into JavaScript allocates. It uses no library, so one compiler builds it for every system.

typedef unsigned int u32;
typedef long long i64;

enum { MAX_CHANNELS = 256, INPUTS = 0, OUTPUTS = 1, GIVEN = 0, MIXED = 1, SECOND_US = 1000000 };
// The share of a period that the callback waits for the mix.
enum { DEADLINE_PERCENT = 95 };

// Shared memory, which handoff.ts declares and explains in the same order.
typedef struct {
  void *wake, *wait, *errnoLocation;
  i64 signals[2];
  float *(*portBuffer)(void *port, u32 frames);
  u32 (*cycleStart)(void *client);
  void *client, *ports[2][MAX_CHANNELS];
  float *samples[2];
  u32 *dropouts, *reportedDropouts;
  u32 channels[2], strideFrames, maxFrames, frameNs, fadeFrames, isFreewheeling, isServed;
  u32 blocks[2], takenBlocks, frames, followsGap, calls, silentCalls, threadId, isSilent, fadeLeftFrames;
  float last[MAX_CHANNELS], held[MAX_CHANNELS];
} Handoff;

#define LOAD(word) __atomic_load_n(&(word), __ATOMIC_ACQUIRE)
#define STORE(word, value) __atomic_store_n(&(word), value, __ATOMIC_RELEASE)
#define SYSTEM(function, result, ...) ((result(*)(__VA_ARGS__))h->function)

// Each system's way to wake the other thread, and to wait for it. `wait` returns 0 on a timeout.
#if defined _WIN32 // SetEvent and WaitForSingleObject
#define EXPORT __declspec(dllexport)
int _fltused;
static void wake(Handoff *h, int which) { SYSTEM(wake, int, i64)(h->signals[which]); }
static int wait(Handoff *h, int which, u32 seen, u32 us) {
  return SYSTEM(wait, u32, i64, u32)(h->signals[which], (us + 999) / 1000) == 0;
}
#elif defined __APPLE__ // semaphore_signal and semaphore_timedwait
#define EXPORT
enum { KERN_ABORTED = 14 };
typedef struct { u32 seconds, ns; } Timeout;
static void wake(Handoff *h, int which) { SYSTEM(wake, int, u32)(h->signals[which]); }
static int wait(Handoff *h, int which, u32 seen, u32 us) {
  int result = SYSTEM(wait, int, u32, Timeout)(h->signals[which], (Timeout){us / SECOND_US, us % SECOND_US * 1000});
  return result == 0 || result == KERN_ABORTED;
}
#else // syscall, for a futex on the count of blocks
#define EXPORT
#ifdef __x86_64__
enum { SYS_GETTID = 186, SYS_FUTEX = 202 };
#else
enum { SYS_GETTID = 178, SYS_FUTEX = 98 };
#endif
enum { FUTEX_WAIT = 128, FUTEX_WAKE = 129, ETIMEDOUT = 110 };
static u32 threadId(Handoff *h) { return SYSTEM(wake, long, long, ...)(SYS_GETTID); }
static void wake(Handoff *h, int which) {
  SYSTEM(wake, long, long, ...)(SYS_FUTEX, &h->blocks[which], (long)FUTEX_WAKE, 1L);
}
static int wait(Handoff *h, int which, u32 seen, u32 us) {
  long timeout[2] = {us / SECOND_US, us % SECOND_US * 1000};
  return SYSTEM(wait, long, long, ...)(SYS_FUTEX, &h->blocks[which], (long)FUTEX_WAIT, (long)seen, timeout) == 0 ||
         *SYSTEM(errnoLocation, int *, void)() != ETIMEDOUT;
}
#endif
#ifndef __linux__
#define threadId(h) 0
#endif

// Returns whether a count of blocks changed from `seen` before the timeout.
static int awaitBlock(Handoff *h, int which, u32 seen, u32 us) {
  while (LOAD(h->blocks[which]) == seen && wait(h, which, seen, us)) {}
  return LOAD(h->blocks[which]) != seen;
}

static float *driverBuffer(Handoff *h, int side, float **buffers, u32 channel, u32 frames) {
  return buffers ? buffers[channel] : h->portBuffer(h->ports[side][channel], frames);
}

static u32 least(u32 a, u32 b) { return a < b ? a : b; }
static u32 cycleStart(Handoff *h) { return h->cycleStart ? h->cycleStart(h->client) : 0; }

static void copy(float *restrict to, const float *restrict from, u32 frames) {
  for (u32 frame = 0; frame < frames; frame++) to[frame] = from ? from[frame] : 0;
}

// A stall leaves no sound to fade, so this ramps the last sample down to zero, over the frames that are left.
static void addFade(Handoff *h, float *to, float held, u32 leftFrames, u32 frames) {
  float step = held / h->fadeFrames;
  for (int frame = 0, count = least(leftFrames, frames); frame < count; frame++)
    to[frame] += step * (float)((int)leftFrames - 1 - frame);
}

// Passes the inputs to the audio thread. Returns 0 if that thread is not ready, or is still busy with an older block.
static int giveBlock(Handoff *h, float **inputs, u32 frames) {
  if (!LOAD(h->isServed) || LOAD(h->blocks[MIXED]) != h->blocks[GIVEN] || frames > h->maxFrames) return 0;
  for (u32 channel = 0, count = LOAD(h->channels[INPUTS]); channel < count; channel++)
    copy(h->samples[INPUTS] + channel * h->strideFrames, driverBuffer(h, INPUTS, inputs, channel, frames), frames);
  h->frames = frames;
  h->followsGap = h->isSilent;
  STORE(h->blocks[GIVEN], h->blocks[GIVEN] + 1);
  wake(h, GIVEN);
  return 1;
}

static int runBlock(Handoff *h, float **inputs, float **outputs, u32 frames) {
  if (frames == 0) return 0;
  if (h->calls == 0) h->threadId = threadId(h);
  u32 given = h->blocks[GIVEN], start = cycleStart(h), channels = LOAD(h->channels[OUTPUTS]);
  u32 us = LOAD(h->isFreewheeling) ? SECOND_US : (i64)frames * h->frameNs * DEADLINE_PERCENT / 100000;
  int isGiven = giveBlock(h, inputs, frames), wasSounding = !h->isSilent && LOAD(h->isServed);
  // Write the fade first. If we miss the end of the period, JACK then plays the fade, and not the old block.
  float *to[MAX_CHANNELS];
  for (u32 channel = 0; channel < channels; channel++) {
    copy(to[channel] = driverBuffer(h, OUTPUTS, outputs, channel, frames), 0, frames);
    if (wasSounding) addFade(h, to[channel], h->last[channel], h->fadeFrames, frames);
  }
  int isMixed = isGiven && awaitBlock(h, MIXED, given, us);
  // If the period has already been missed, keep waiting: giving up on the block would lose the next period too.
  if (isGiven && !isMixed && cycleStart(h) != start) isMixed = awaitBlock(h, MIXED, given, us);

  int isStalling = wasSounding && !isMixed;
  if (isStalling) {
    __atomic_fetch_add(h->dropouts, 1, __ATOMIC_RELAXED);
    h->fadeLeftFrames = h->fadeFrames - (cycleStart(h) != start ? least(frames, h->fadeFrames) : 0);
  }
  for (u32 channel = 0; channel < channels; channel++) {
    if (isStalling) h->held[channel] = h->last[channel];
    copy(to[channel], isMixed ? h->samples[OUTPUTS] + channel * h->strideFrames : 0, frames);
    addFade(h, to[channel], h->held[channel], h->fadeLeftFrames, frames);
    h->last[channel] = to[channel][frames - 1];
  }
  h->fadeLeftFrames -= least(h->fadeLeftFrames, frames);
  h->silentCalls += h->isSilent = !isMixed;
  STORE(h->calls, h->calls + 1);
  return 0;
}

EXPORT int jackProcess(u32 frames, Handoff *h) { return runBlock(h, 0, 0, frames); }

// The stream has floats that are not interleaved. The lowest four flags are underflows and overflows.
EXPORT int portAudioProcess(float **inputs, float **outputs, unsigned long frames, void *times, unsigned long flags, Handoff *h) {
  if (flags & 15) __atomic_fetch_add(h->reportedDropouts, 1, __ATOMIC_RELAXED);
  return runBlock(h, inputs, outputs, frames);
}

// The audio thread calls this to hand back its mixed block. Returns the frames of the next block, or 0 after 100 ms.
EXPORT int nextBlock(Handoff *h) {
  if (h->blocks[MIXED] != h->takenBlocks) STORE(h->blocks[MIXED], h->takenBlocks), wake(h, MIXED);
  if (!awaitBlock(h, GIVEN, h->takenBlocks, SECOND_US / 10)) return 0;
  h->takenBlocks++;
  return h->frames;
}

// Handlers for JACK's notifications. PipeWire skips our blocks while one runs, so they cannot wait for JavaScript.
EXPORT int countEvent(u32 *count) { return __atomic_fetch_add(count, 1, __ATOMIC_RELAXED), 0; }
EXPORT void storeValue(u32 value, u32 *word) { STORE(*word, value); }
