// The command lines of programs that are not ours. Each needs a display.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { layerEnvironment } from "./programs";

export const vkcube = (frames: number): string[] => ["vkcube", "--c", String(frames)];

export function mpv(output: string, frames = 40): string[] {
  const env = layerEnvironment(undefined, { VK_INSTANCE_LAYERS: "", LD_PRELOAD: "" });
  const devices = execFileSync("mpv", ["--no-config", "--vulkan-device=help"], { env });
  return [
    ...["mpv", "--no-config", "--quiet", "--untimed", `--frames=${frames}`, "--framedrop=no"],
    ...[`--vo=${output}`, "--gpu-api=vulkan", "--gpu-context=x11vk"],
    // mpv takes a software device only by its name.
    `--vulkan-device=${/'(llvmpipe.*)'/.exec(devices.toString())?.[1] ?? ""}`,
    // Each of these adds passes, with textures of their own.
    ...["--geometry=200x150", "--scale=spline36", "--cscale=spline36", "--deband"],
    "av://lavfi:testsrc=size=160x120,format=yuv420p",
  ];
}

export function glmark2(frames = 20): string[] {
  const scenes = ["texture", "desktop:effect=blur", "shadow", "buffer:update-method=subdata"];
  return [
    // Only for glmark2: given these, the X server would load Vulkan and the layers too.
    ...[
      "env",
      "MESA_LOADER_DRIVER_OVERRIDE=zink",
      "GALLIUM_DRIVER=zink",
      "LIBGL_ALWAYS_SOFTWARE=1",
    ],
    ...[
      "glmark2",
      "-s",
      "160x120",
      ...scenes.flatMap((scene) => ["-b", `${scene}:nframes=${frames}`]),
    ],
  ];
}

export function qtQuick(frames = 40): string[] {
  const qml = ["/usr/lib/qt6/bin/qml", join(__dirname, "scene.qml")];
  return ["env", "QSG_RHI_BACKEND=vulkan", ...qml, "--", String(frames)];
}
