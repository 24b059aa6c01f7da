import { type Command, Option } from "commander";

const withShared = (command: Command): Command =>
  command
    .option("--sheet <name>", "the table's sheet, in a workbook with several")
    .option("--json", "print the result as JSON")
    .option("--out <dir>", "write result.json, rates.yaml, fit.csv, results.xlsx and report.html to this folder");

export function defineCalibrate(program: Command): void {
  const calibrate = program.command("calibrate").description("fit a model of the short rate to market data");
  const commands = () => import("../commands/calibrate.js");

  withShared(
    calibrate
      .command("vasicek")
      .description("estimate real-world parameters from a history of the short rate")
      .argument("<history>", "a table of dates and rates")
      .option("--column <heading>", "the column of rates, if there are several")
      .option("--per-year <n>", "rows a year, for evenly spaced rows without dates")
      .option("--percent", "read 2.5 as 2.5%")
      .addOption(
        new Option("--compounding <how>", "of the rates").choices(["continuous", "annual"]).default("continuous"),
      ),
  ).action(async (file, options) => (await commands()).vasicekCommand(file, options));

  withShared(
    calibrate
      .command("hull-white")
      .description("fit risk-neutral parameters to swaption volatilities")
      .argument("<quotes>", "a table of expiries, tenors and volatilities")
      .requiredOption("--curve <file>", "EIOPA's workbook, or a table of maturities and zero rates")
      .option("--name <curve>", "the curve's heading, if the file has several")
      .option("--volatility-adjustment", "take the workbook's curve with the volatility adjustment")
      .option("--speed <rate>", "hold the speed at this value, and fit only the volatility")
      .addOption(
        new Option("--quotes <kind>", "the volatilities' kind, if no heading says").choices(["normal", "black"]),
      )
      .option("--coupon-frequency <n>", "the swaps' fixed payments a year; 1 by default"),
  ).action(async (file, options) => (await commands()).hullWhiteCommand(file, options));
}
