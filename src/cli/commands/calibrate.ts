import { checkNotInput, checkWritable, writeWhole } from "../../node/folder.js";
import { read } from "../../node/load.js";
import { CALIBRATION_FILES, type Calibration, calibrationFiles, calibrationTable } from "../../report/calibration.js";
import { toJson } from "../../report/files.js";
import {
  calibrateHullWhite,
  calibrateVasicek,
  type HullWhiteOptions,
  type VasicekOptions,
} from "../../studies/calibrate.js";

interface Output {
  readonly json?: boolean;
  readonly out?: string;
}

async function report(
  { json, out }: Output,
  inputs: readonly string[],
  job: () => Promise<Calibration>,
): Promise<void> {
  if (out !== undefined) {
    checkWritable(out, CALIBRATION_FILES);
    checkNotInput(out, CALIBRATION_FILES, inputs);
  }
  const result = await job();
  process.stdout.write(json ? toJson(result) : calibrationTable(result));
  if (out !== undefined) writeWhole(out, calibrationFiles(result));
}

export function vasicekCommand(file: string, { json, out, ...options }: Output & VasicekOptions): Promise<void> {
  return report({ json, out }, [file], () => calibrateVasicek(read(file), { ...options, file }));
}

interface CurveFlags {
  readonly curve: string;
  readonly name?: string;
  readonly volatilityAdjustment?: boolean;
}

export function hullWhiteCommand(file: string, flags: Output & CurveFlags & HullWhiteOptions): Promise<void> {
  const { json, out, curve: curveFile, name, volatilityAdjustment, ...options } = flags;
  const curve = { file: curveFile, name, volatilityAdjustment };
  return report({ json, out }, [file, curveFile], () =>
    calibrateHullWhite(read(file), { ...options, curve, readFile: read, file }),
  );
}
