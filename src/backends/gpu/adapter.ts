export interface AdapterDescription {
  readonly name: string;
  /** Whether it runs on the CPU. */
  readonly software: boolean;
}

/** llvmpipe does not call itself a fallback adapter, so names count too. */
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|basic render|\bwarp\b/i;

export function describeAdapter({ info }: GPUAdapter): AdapterDescription {
  const words = [info.vendor, info.architecture, info.device, info.description];
  return {
    name: info.device || words.filter(Boolean).join(" "),
    software: info.isFallbackAdapter || SOFTWARE.test(words.join(" ")),
  };
}
