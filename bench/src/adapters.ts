/** WebGPU adapters that run on the CPU, and the environments that select them. */
export interface SoftwareAdapter {
  readonly name: "llvmpipe" | "SwiftShader";
  readonly env: NodeJS.ProcessEnv;
  readonly remedy: string;
}

function adapter(name: SoftwareAdapter["name"], vulkanDriver: string, packages: string): SoftwareAdapter {
  // The Vulkan loader prefers the newer of its two variables. Mesa would pick a hardware driver if there were one.
  const env = {
    ...process.env,
    VK_ICD_FILENAMES: vulkanDriver,
    VK_DRIVER_FILES: vulkanDriver,
    LIBGL_ALWAYS_SOFTWARE: "1",
  };
  return { name, env, remedy: `On Debian: \`apt-get install ${packages}\`` };
}

/** With no Vulkan driver, Dawn falls back on OpenGL ES. */
export const llvmpipe = adapter("llvmpipe", "/nonexistent.json", "libegl1 libgles2 libgl1-mesa-dri");
export const swiftShader = adapter(
  "SwiftShader",
  "/usr/lib/chromium/vk_swiftshader_icd.json",
  "chromium-common libvulkan1",
);
