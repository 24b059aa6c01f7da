/** An early-warning scenario. Rates are yearly and continuously compounded. */
export interface Contract {
  readonly market: { readonly rate: number; readonly drift: number; readonly volatility: number };
  readonly contract: {
    readonly assets: number;
    readonly premium: number;
    readonly guaranteedRate: number;
    readonly maturity: number;
    readonly participation: number | "fair";
  };
  readonly strategy: { readonly riskyShare: number };
  readonly default: { readonly barrier: number; readonly liquidationCost: number };
  readonly warning?: { readonly barrier: number; readonly riskyShare?: number; readonly injection?: number };
  readonly policyholder: { readonly riskAversion: number };
  readonly owner?: { readonly riskAversion: number };
}

export interface Random {
  /** In (0, 1]. */
  uniform(): number;
  normal(): number;
}

/** How a path ended. Amounts are in money at maturity: earlier payments have earned the riskless rate. */
export interface Outcome {
  readonly warned: boolean;
  readonly defaulted: boolean;
  /** The policyholder's payoff before any bonus. */
  readonly guaranteed: number;
  /** The owners' payoff before any bonus. */
  readonly residual: number;
  /** The bonus at a participation rate of 1. */
  readonly fullBonus: number;
  readonly injected: number;
  readonly liquidationCost: number;
}

/** A crossing is located to within this many years. */
const RESOLUTION = 1e-7;

/** The chance that a Brownian bridge between these heights above a barrier touches it. */
function touchProbability(first: number, last: number, variance: number): number {
  return first <= 0 || last <= 0 ? 1 : Math.exp((-2 * first * last) / variance);
}

/**
 * When a Brownian bridge that is known to touch a barrier first does so, by bisection. Each round draws the midpoint
 * and keeps the half that holds the first touch.
 */
function firstTouch(first: number, last: number, years: number, volatility: number, random: Random): number {
  // Mirroring the path after its first touch keeps that time, and a bridge that ends below the barrier must touch it.
  const below = -Math.abs(last);
  if (years < RESOLUTION) return years / 2;
  const half = years / 2;
  const middle = (first + below) / 2 + volatility * Math.sqrt(half / 2) * random.normal();
  if (random.uniform() <= touchProbability(first, middle, volatility ** 2 * half)) {
    return firstTouch(first, middle, half, volatility, random);
  }
  return half + firstTouch(middle, below, half, volatility, random);
}

/** One life of the insurer. */
export class Path {
  defaulted = false;
  private warned = false;
  private time = 0;
  private assets: number;
  private riskyShare: number;
  private injected = 0;

  constructor(
    private readonly terms: Contract,
    private readonly riskyDrift: number,
    private readonly random: Random,
  ) {
    this.assets = terms.contract.assets;
    this.riskyShare = terms.strategy.riskyShare;
  }

  /** Moves to the given time, acting at the moment when a barrier is touched. */
  advanceWatching(until: number): void {
    while (this.time < until && !this.defaulted) {
      const years = until - this.time;
      const finalAssets = this.assets * this.drawGrowth(years);
      const first = Math.log(this.assets / this.barrierAt(this.time));
      const last = Math.log(finalAssets / this.barrierAt(until));
      const volatility = this.volatility();
      const touched =
        volatility > 0 ? this.random.uniform() <= touchProbability(first, last, volatility ** 2 * years) : last < 0;
      if (touched) {
        this.time += firstTouch(first, last, years, volatility, this.random);
        this.actAtBarrier();
      } else {
        this.time = until;
        this.assets = finalAssets;
      }
    }
  }

  /** Moves to the given time, and acts only if the assets are then below a barrier. */
  advanceThenLook(until: number): void {
    this.assets *= this.drawGrowth(until - this.time);
    this.time = until;
    if (this.assets < this.barrierAt(until)) this.actAtBarrier();
  }

  outcome(): Outcome {
    const { assets: openingAssets, premium } = this.terms.contract;
    const guarantee = this.grown(premium, this.time);
    const lost = this.defaulted ? this.terms.default.liquidationCost * this.assets : 0;
    const available = this.assets - lost;
    return {
      warned: this.warned,
      defaulted: this.defaulted,
      guaranteed: this.atMaturity(Math.min(available, guarantee)),
      residual: this.atMaturity(Math.max(available - guarantee, 0)),
      fullBonus: this.defaulted ? 0 : Math.max((premium / openingAssets) * this.assets - guarantee, 0),
      injected: this.injected,
      liquidationCost: this.atMaturity(lost),
    };
  }

  private volatility(): number {
    return this.riskyShare * this.terms.market.volatility;
  }

  private drawGrowth(years: number): number {
    const expectedReturn = this.riskyShare * this.riskyDrift + (1 - this.riskyShare) * this.terms.market.rate;
    const volatility = this.volatility();
    return Math.exp(
      (expectedReturn - volatility ** 2 / 2) * years + volatility * Math.sqrt(years) * this.random.normal(),
    );
  }

  /** The supervisor's measures, while they are still to come. A warning barrier of 0 never warns. */
  private pendingWarning(): Contract["warning"] {
    return this.warned || this.terms.warning?.barrier === 0 ? undefined : this.terms.warning;
  }

  /** The next barrier on the way down. */
  private barrierAt(time: number): number {
    return this.grown((this.pendingWarning() ?? this.terms.default).barrier, time);
  }

  private actAtBarrier(): void {
    const warning = this.pendingWarning();
    this.assets = this.barrierAt(this.time);
    if (!warning) {
      this.defaulted = true;
      return;
    }
    const capital = (warning.injection ?? 0) * this.assets;
    this.warned = true;
    this.assets += capital;
    this.injected += this.atMaturity(capital);
    this.riskyShare = warning.riskyShare ?? this.riskyShare;
  }

  private grown(amount: number, time: number): number {
    return amount * Math.exp(this.terms.contract.guaranteedRate * time);
  }

  private atMaturity(amount: number): number {
    return amount * Math.exp(this.terms.market.rate * (this.terms.contract.maturity - this.time));
  }
}
