/** Asks macOS whether this program may use audio inputs. */
import { koffi } from "./native.js";

export const MICROPHONE_CURE =
  "Allow your terminal to use the microphone, in System Settings under Privacy & Security, and start again.";

/** In the order of AVAuthorizationStatus. */
const PERMISSIONS = ["not asked for yet", "restricted", "denied", "granted"] as const;

export function microphonePermission(): (typeof PERMISSIONS)[number] | undefined {
  const { load, decode } = koffi();
  const framework = load("/System/Library/Frameworks/AVFoundation.framework/AVFoundation");
  const runtime = load("/usr/lib/libobjc.A.dylib");
  const status: number = runtime.func("long objc_msgSend(void*, void*, void*)")(
    runtime.func("void* objc_getClass(const char*)")("AVCaptureDevice"),
    runtime.func("void* sel_registerName(const char*)")("authorizationStatusForMediaType:"),
    decode(framework.symbol("AVMediaTypeAudio"), "void*"),
  );
  return PERMISSIONS[status];
}
