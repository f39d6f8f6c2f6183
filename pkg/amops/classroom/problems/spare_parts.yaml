- chapter: 10
  page: song-zhang/01-the-model
  setting: >-
    A part fails as a Poisson process, $\lambda$ times a week. A unit on the shelf costs $h$ a
    week, and a waiting customer $b$. An order costs $K$, and takes $L$ weeks. A print takes
    exactly $1/\mu$ weeks, and costs a premium $c$ over a bought unit.
  formulas:
    - >-
      With lead-time demand $D$, the inventory position $y$ costs
      $J(y) = hE[(y - D)^+] + bE[(D - y)^+]$, and
      $C(r, q) = (\lambda K + J(r + 1) + \dots + J(r + q))/q$.
    - >-
      At the printer, $A = \sum_j \lambda_j/(2\mu_j^2)$. A part of load $\rho$ behind a load $z$
      waits $W = A/((1 - z)(1 - z - \rho)) + 1/\mu$, and costs $\lambda(bW + c)$.
  problems:
    - number: 1
      title: The best window
      kind: computation
      ranges:
        lam: [0.1, 0.2, 0.05]
        L: [3, 6, 1]
        h: [2, 5, 1]
        b: [20, 40, 5]
        K: [10, 30, 10]
      values: |
        m = lam * L
        p0 = exp(-m)
        p1 = m * p0
        p2 = m * p1 / 2
        j1 = (h + b) * p0 + b * (m - 1)
        j2 = (h + b) * (2 * p0 + p1) + b * (m - 2)
        j3 = (h + b) * (3 * p0 + 2 * p1 + p2) + b * (m - 3)
        cost = (lam * K + j1 + j2) / 2
        pick = "lowers" if j3 < cost else "raises"
      require: abs(j3 - cost) > 0.1
      text: |
        Take $\lambda = @lam$, $L = @L$, $h = @h$, $b = @b$ and $K = @K$.
        (a) Find the cost rates $J(1)$, $J(2)$ and $J(3)$ of those inventory positions.
        (b) Find the weekly cost of the policy $(r, q) = (0, 2)$. Would $q = 3$ lower it?
      solution: |
        (a) [2] Lead-time demand is Poisson with mean @m. The chances of 0, 1 and 2 are @p0, @p1 and
          @p2.
        (a) [4] Backorders are the stock left, less $y$, plus the mean. So $J(1) = @!j1$,
          $J(2) = @!j2$ and $J(3) = @!j3$.
        (b) [2] $(\lambda K + J(1) + J(2))/2 = @!cost$.
        (b) [2] A level helps only if its $J$ is below the current cost, so $q = 3$ @!pick the cost.

    - number: 2
      title: The slowest printer that will do
      kind: derivation
      ranges:
        lam: [0.5, 2, 0.5]
        w: [0.2, 0.6, 0.1]
      values: |
        mu = (1 + lam * w + sqrt(1 + lam**2 * w**2)) / (2 * w)
      model: |
        given 0 < \lambda < \mu, w > 0
        define W(\mu) = \frac{\lambda/(2\mu^2)}{1 - \lambda/\mu} + \frac{1}{\mu}
      text: |
        One part has a printer to itself. A contract limits the mean wait, queueing and printing
          together, to $w$ weeks.
        (a) Write the mean wait as one fraction in $\lambda$ and $\mu$.
        (b) Derive the least print rate that meets the contract.
        (c) Evaluate it for $\lambda = @lam$ and $w = @w$.
      solution: |
        (a) [3] With $z = 0$, $$W(\mu) = \frac{2\mu - \lambda}{2\mu(\mu - \lambda)}$$
        (b) [2] The wait falls with the rate, and
          $$W(\mu) = w \iff 2w\mu^2 - 2(1 + \lambda w)\mu + \lambda = 0$$
        (b) [3] Only the larger root exceeds $\lambda$:
          $$W\left(\frac{1 + \lambda w + \sqrt{1 + \lambda^2w^2}}{2w}\right) = w$$
        (c) [2] $\mu = @!mu$ prints a week.

    - number: 3
      title: A second part for the printer
      kind: decision
      ranges:
        l1: [0.8, 1.4, 0.2]
        b1: [100, 200, 25]
        l2: [0.4, 0.8, 0.2]
        b2: [20, 40, 10]
        mu: [3, 4, 0.5]
        shelf: [10, 20, 1]
      values: |
        r1 = l1 / mu
        r2 = l2 / mu
        A = (l1 + l2) / (2 * mu**2)
        own = l2 * b2 * (A / ((1 - r1) * (1 - r1 - r2)) + 1 / mu)
        harm = l1 * b1 * l2 / (2 * mu**2 * (1 - r1))
        pick = "print it" if own + harm < shelf else "keep it on the shelf"
      require: own < shelf and abs(own + harm - shelf) > 0.3
      text: |
        A printer with $\mu = @mu$ already makes part 1, which has $\lambda_1 = @l1$ and
          $b_1 = @b1$. Part 2 has $\lambda_2 = @l2$ and $b_2 = @b2$, and the same print rate. It
          costs @shelf dollars a week to stock. There is no premium.
        (a) Which part would go first, and what would part 2's own waiting cost a week?
        (b) Its manager sees that this is less than the shelf costs, and asks to print it. What
          should the firm do?
      solution: |
        (a) [4] Part 1 has the higher $b\mu$. With $A = @A$ and $z = @r1$, part 2 costs @!own
          dollars.
        (b) [4] Part 1 must now wait for part 2's prints in progress. That adds $\lambda_2/(2\mu^2)$
          to $A$, and @!harm dollars to part 1's cost.
        (b) [2] Compare the sum with @shelf: the firm should @!pick.

- chapter: 11
  page: song-zhang/02-identical-parts
  setting: >-
    Identical parts each fail as a Poisson process, $\lambda$ times a week, and each costs $C^*$
    a week to stock. One printer makes $\mu$ units a week, in a fixed time each, at a premium
    of $c$ a unit. A waiting customer costs $b$ a week. Let
    $\psi = (C^*/\lambda - c)/(b/\mu)$.
  formulas:
    - >-
      At load $\rho$, a print's mean wait is $\rho/(2\mu(1 - \rho)) + 1/\mu$. For $\psi \ge 1$ the
      best unrounded load is $1 - 1/\sqrt{2\psi - 1}$.
  problems:
    - number: 1
      title: How many to print
      kind: computation
      ranges:
        lam: [0.1, 0.25, 0.05]
        shelf: [6, 12, 1]
        mu: [3, 5, 1]
        b: [40, 80, 10]
        c: [2, 8, 2]
      values: |
        psi = (shelf / lam - c) * mu / b
        rho = 1 - 1 / sqrt(max(2 * psi - 1, 1))
        real = rho * mu / lam
        low = floor(real)
        high = low + 1
        saving = lambda n: b * (psi - 1) * n * lam / mu - b * (n * lam / mu) ** 2 / (2 * (1 - n * lam / mu))
        s1 = saving(low)
        s2 = saving(high)
        n = low if s1 > s2 else high
      require: psi > 1.5 and abs(s1 - s2) > 0.02 and 0.05 < real - low < 0.95
      text: |
        There are 60 parts, with $\lambda = @lam$, $C^* = @shelf$, $\mu = @mu$, $b = @b$ and
          $c = @c$.
        (a) Find $\psi$ and the best unrounded load.
        (b) How many parts should be printed? Give the weekly saving at each of the two candidates.
      solution: |
        (a) [4] $\psi = @!psi$, so the load is @!rho.
        (b) [2] That is $\rho\mu/\lambda = @real$ parts. The cost is convex, so try @low and @high.
        (b) [4] Printing $n$ parts saves $n(C^* - \lambda(bW + c))$, which is @!s1 and @!s2 dollars.
          Print @!n.

    - number: 2
      title: A toll for the printer
      kind: derivation
      ranges:
        psi: [2, 6, 0.5]
        b: [40, 80, 10]
        mu: [2, 5, 1]
      values: |
        rho = 1 - 1 / sqrt(2 * psi - 1)
        free = (2 * psi - 2) / (2 * psi - 1)
        toll = b * rho / (2 * mu * (1 - rho) ** 2)
      model: |
        given b > 0, \mu > 0, 0 < \rho < 1, \psi > 1
        define W(\rho) = \frac{\rho}{2\mu(1 - \rho)} + \frac{1}{\mu}
      text: |
        Each part has its own manager, who moves it to the printer whenever that lowers the part's
          own cost. Parts are many and small, and $\psi > 1$.
        (a) Derive the load at which the moves stop. What does the printer then save the firm?
        (b) Derive the toll per print that equals the delay which one more print imposes on the
          others, at load $\rho$.
        (c) For $\psi = @psi$, $b = @b$ and $\mu = @mu$, find the load in (a), and the toll that
          brings about the best load.
      solution: |
        (a) [3] They stop when $bW + c = C^*/\lambda$, which is
          $$\mu W(\rho) = \psi \iff \rho = \frac{2\psi - 2}{2\psi - 1}$$
        (a) [1] Each printed part then costs what it did on the shelf, so the printer saves nothing.
        (b) [3] One more print a week adds $1/\mu$ to the load, and delays $\rho\mu$ prints:
          $$b\rho W'(\rho) = \frac{b\rho}{2\mu(1 - \rho)^2}$$
        (c) [3] The load is @!free. At the best load, @rho, the toll is @!toll dollars.

    - number: 3
      title: Faster or cheaper?
      kind: decision
      ranges:
        unit: [50, 90, 10]
        c: [10, 30, 5]
        b: [60, 120, 20]
        mu: [4, 6, 1]
        up: [20, 60, 10]
      values: |
        gain = lambda p: b * (p - sqrt(2 * p - 1))
        p0 = (unit - c) * mu / b
        p1 = p0 * (1 + up / 100)
        p2 = unit * mu / b
        g0 = gain(p0)
        g1 = gain(p1)
        g2 = gain(p2)
        pick = "speed" if p1 > p2 else "the cheaper material"
      require: p0 > 1.3 and abs(p1 - p2) > 0.1
      text: |
        A depot has more parts than its printer could ever take, with $C^*/\lambda = @unit$,
          $c = @c$, $b = @b$ and $\mu = @mu$. For the same fee, a vendor offers either @up% more
          speed or a material with no premium. Ignore rounding to whole parts.
        (a) Find the printer's weekly saving now, and under each offer, with the load chosen anew
          each time.
        (b) Which offer is better? Would a different $b$ change the choice, so long as printing
          pays?
      solution: |
        (a) [3] At load $\rho$ the saving is $b(\psi - 1)\rho - b\rho^2/(2(1 - \rho))$. At the best
          load that is $b(\psi - \sqrt{2\psi - 1})$.
        (a) [4] The three values of $\psi$ are @p0, @p1 and @p2. They save @!g0, @!g1 and @!g2
          dollars.
        (b) [3] Take @!pick. The saving rises with $\psi$, and $b$ scales both offers' $\psi$ alike,
          so the choice stays.

- chapter: 12
  page: song-zhang/03-parts-that-differ
  setting: >-
    Parts fail as independent Poisson processes. Each is either stocked, at a weekly cost $C^*$,
    or made on one shared printer. A print takes a fixed time $t = 1/\mu$, and is never
    interrupted. A waiting customer costs $b$ a week, and the highest $b\mu$ goes first. There
    is no premium.
  formulas:
    - >-
      At the printer, $A = \sum_j \lambda_j t_j^2/2$. A part of load $\rho = \lambda t$ behind a
      load $z$ waits $W = A/((1 - z)(1 - z - \rho)) + t$, and costs $\lambda bW$.
  problems:
    - number: 1
      title: Climbing the ladder
      kind: computation
      ranges:
        lam: [0.5, 1, 0.25]
        b: [40, 80, 20]
        t1: [0.1, 0.2, 0.05]
        t2: [0.25, 0.4, 0.05]
        shelf: [8, 30, 2]
      values: |
        a1 = lam * t1**2 / 2
        A = a1 + lam * t2**2 / 2
        r1 = lam * t1
        r2 = lam * t2
        d1 = lam * b * (a1 / (1 - r1) + t1)
        total = lam * b * (A / (1 - r1) * (1 + 1 / (1 - r1 - r2)) + t1 + t2)
        d2 = total - d1
        n = (d1 < shelf) + (d2 < shelf)
      require: min(abs(d1 - shelf), abs(d2 - shelf)) > 0.3 and n > 0
      text: |
        Two parts have $\lambda = @lam$, $b = @b$ and $C^* = @shelf$. Their prints take @t1 and @t2
          weeks.
        (a) Find the printer's weekly cost with the quicker part alone, and what the slower one adds
          to it.
        (b) How many parts should be printed? Why need you not try the slower part alone?
      solution: |
        (a) [3] Alone, the quicker part has $A = @a1$ and costs @!d1 dollars.
        (a) [4] Together they have $A = @A$ and cost @total, so the slower one adds @!d2.
        (b) [3] Each saves @shelf on the shelf, so print @!n. The slower part alone would save the
          same as the quicker, and wait longer.

    - number: 2
      title: One design in two pieces
      kind: derivation
      ranges:
        lam: [0.5, 1.5, 0.25]
        t: [0.3, 0.6, 0.05]
      values: |
        whole = lam * t**2 / (2 * (1 - lam * t)) + t
        halves = whole - t / 2 - lam * t**2 / (4 * (1 - lam * t))
      model: |
        given \lambda > 0, t > 0, \lambda t < 1
        define W(\lambda, t) = \frac{\lambda t^2/2}{1 - \lambda t} + t
      text: |
        A part with demand $\lambda$ and print time $t$ has a printer to itself. A redesign splits
          it into two pieces. Each piece fails independently at the rate $\lambda$, and prints in
          $t/2$. The printer's load stays the same, and the two pieces are served in order of
          arrival.
        (a) Derive the mean wait after the redesign, in terms of the wait $W(\lambda, t)$ before.
        (b) What happens to the weekly cost of waiting?
        (c) Find both waits for $\lambda = @lam$ and $t = @t$.
      solution: |
        (a) [5] The pieces form one stream of rate $2\lambda$, and
          $$W(2\lambda, t/2) = \frac{\lambda t^2}{4(1 - \lambda t)} + \frac{t}{2} = \frac{W(\lambda, t)}{2}$$
        (b) [3] It stays the same, since twice as many customers wait half as long:
          $$2\lambda W(2\lambda, t/2) = \lambda W(\lambda, t)$$
        (c) [2] They are @!whole and @!halves weeks.

    - number: 3
      title: Print the rarest?
      kind: decision
      ranges:
        l1: [0.5, 1, 0.5]
        l2: [2, 3, 0.5]
        mu: [4.5, 5.5, 0.5]
        b: [30, 50, 10]
        s1: [8, 14, 1]
        s2: [24, 44, 2]
      values: |
        G = lambda x: b * x / mu + b * x**2 / (2 * mu * (mu - x))
        none = s1 + s2
        rare = G(l1) + s2
        common = G(l2) + s1
        both = G(l1 + l2)
        costs = sorted([(none, "neither part"), (rare, "the rare part only"), (common, "the common part only"), (both, "both parts")])
        pick = costs[0][1]
      require: costs[1][0] - costs[0][0] > 0.3 and s1 / l1 > s2 / l2 and none > max(rare, common)
      text: |
        Two parts have $\mu = @mu$ and $b = @b$. The rare one has $\lambda = @l1$ and $C^* = @s1$.
          The common one has $\lambda = @l2$ and $C^* = @s2$.
        (a) Find the weekly cost of each of the four splits, and the best.
        (b) The rare part costs more to stock per unit demanded. Why is "print the rarest first"
          still no safe rule?
      solution: |
        (a) [2] The printer's cost depends only on the total rate $x$ that it serves:
          $bx/\mu + bx^2/(2\mu(\mu - x))$.
        (a) [5] Printing neither costs @!none, the rare part @!rare, the common part @!common, and
          both @!both. Print @!pick.
        (b) [3] Parts come whole, and the printer has a best load. A rare part may use too little of
          it alone, and too much beside another.

- chapter: 13
  page: song-zhang/04-any-parts
  setting: >-
    Each part is either stocked, at its own weekly cost $C^*$, or made on one shared printer.
    Failures are Poisson, a print takes exactly $1/\mu$ weeks, and a waiting customer costs
    $b$ a week. There is no premium. A part's *marginal cost* is the change in the total cost
    when it moves to the printer.
  formulas:
    - >-
      If all printed parts share $b$ and $\mu$, and load the printer to $\rho$, they cost
      $b\rho + b\rho^2/(2(1 - \rho))$ a week. The total cost is supermodular in the print set.
  problems:
    - number: 1
      title: Settling parts without a search
      kind: computation
      ranges:
        b: [40, 80, 20]
        r1: [0.1, 0.2, 0.05]
        r2: [0.2, 0.3, 0.05]
        r3: [0.25, 0.35, 0.05]
        s1: [14, 40, 2]
        s2: [16, 40, 2]
        s3: [8, 20, 2]
      values: |
        G = lambda r: b * r + b * r**2 / (2 * (1 - r))
        m1 = G(r1) - s1
        m2 = G(r2) - s2
        m3 = G(r3) - s3
        u1 = G(r1 + r2) - G(r2) - s1
        u2 = G(r1 + r2) - G(r1) - s2
        pick = "parts 1 and 2" if u2 < 0 else "part 1 alone"
      require: m3 > 0.3 and m2 < -0.3 and u1 < -0.3 and abs(u2) > 0.3
      text: |
        Three parts share $b = @b$ and the print rate. Their loads would be @r1, @r2 and @r3, and
          they cost @s1, @s2 and @s3 dollars a week to stock.
        (a) Find each part's marginal cost at an empty printer. Which part does that settle, and
          why?
        (b) Find the marginal cost of each remaining part when the other is printed. What is the
          best print set?
      solution: |
        (a) [3] They are @!m1, @!m2 and @!m3.
        (a) [2] Marginal costs only rise with the set, so part 3 is stocked.
        (b) [3] Part 1 has @!u1 and part 2 has @!u2.
        (b) [2] Part 1 gains even in the largest set left, so it is printed, and that settles part
          2. Print @!pick.

    - number: 2
      title: The cost of ignoring the queue
      kind: derivation
      ranges:
        psi: [1.2, 2, 0.1]
      values: |
        limit = (2 * psi - 2) / (2 * psi - 1)
      model: |
        given b > 0, \psi > 1, 0 < \rho < 1
        define S(\rho) = \psi b\rho - b\rho - \frac{b\rho^2}{2(1 - \rho)}
      text: |
        All parts are alike, and stocking one costs $\psi > 1$ times as much as printing it would
          with no queue. A spreadsheet that ignores the queue therefore prints them all, which loads
          the printer to $\rho < 1$.
        (a) Derive the true saving $S$ over stocking everything, and its share of the saving that
          the spreadsheet promises.
        (b) Derive the load above which the spreadsheet's plan is worse than having no printer.
        (c) Evaluate that load for $\psi = @psi$.
      solution: |
        (a) [2] With no queue the parts would cost $b\rho$, so stocking them costs $\psi b\rho$, and
          the promise is $(\psi - 1)b\rho$.
        (a) [3] The queue takes $b\rho^2/(2(1 - \rho))$ of that, which leaves the share
          $$\frac{S(\rho)}{(\psi - 1)b\rho} = 1 - \frac{\rho}{2(\psi - 1)(1 - \rho)}$$
        (b) [3] $$S(\rho) < 0 \iff \rho > \frac{2\psi - 2}{2\psi - 1}$$
        (c) [2] It is @!limit.

    - number: 3
      title: A greedy planner
      kind: decision
      ranges:
        b: [40, 80, 20]
        big: [0.45, 0.55, 0.05]
        small: [0.15, 0.2, 0.05]
        s1: [40, 90, 2]
        s2: [14, 36, 1]
      values: |
        G = lambda r: b * r + b * r**2 / (2 * (1 - r))
        one = s1 - G(big)
        little = s2 - G(small)
        mixed = s1 + s2 - G(big + small)
        pair = 2 * s2 - G(2 * small)
        every = s1 + 2 * s2 - G(big + 2 * small)
        loss = pair - one
      require: one > little + 0.3 and mixed < one - 0.3 and pair > one + 0.3 and little > 0
      text: |
        Three parts share $b = @b$ and the print rate. A large one would bring a load of @big, and
          costs @s1 dollars a week to stock. Each of two small ones would bring @small, and costs
          @s2. A planner starts with an empty printer, and keeps adding the part that saves most,
          until none saves anything.
        (a) Which set does the planner reach, and what does it save?
        (b) Find the best set. How much does the planner lose, and why?
      solution: |
        (a) [3] Alone, the large part saves @!one dollars and a small one @little, so the large one
          is taken.
        (a) [2] With a small one added the saving falls to @mixed, so the planner stops.
        (b) [3] The two small parts save @!pair, and all three @every. The small pair is best, by
          @!loss.
        (b) [2] Printed parts are substitutes, so an early choice can crowd out a better
          combination. The planner never takes a part off again.

- chapter: 14
  page: song-zhang/05-extensions
  setting: >-
    A part fails as a Poisson process, $\lambda$ times a week. A print takes $1/\mu$ weeks on
    average, and a waiting customer costs $b$ a week.
  formulas:
    - >-
      One printer, with print times of standard deviation $\sigma$: the mean wait is
      $\lambda(\sigma^2 + 1/\mu^2)/(2(1 - \lambda/\mu)) + 1/\mu$.
    - >-
      A base stock $y$ with lead time $L$, whose unmet demand goes elsewhere, is empty for a share
      $(\theta^y/y!)/\sum_{k=0}^{y} \theta^k/k!$, where $\theta = \lambda L$.
  problems:
    - number: 1
      title: Quick but erratic
      kind: computation
      ranges:
        lam: [2, 3, 0.25]
        mu: [4, 5, 0.5]
        fast: [5.5, 7, 0.5]
        sd: [0.2, 0.4, 0.05]
      values: |
        steady = lam / (2 * mu * (mu - lam)) + 1 / mu
        erratic = lam * (sd**2 + 1 / fast**2) / (2 * (1 - lam / fast)) + 1 / fast
        tie = sqrt(2 * (steady - 1 / fast) * (1 - lam / fast) / lam - 1 / fast**2)
      text: |
        Take $\lambda = @lam$. One printer has $\mu = @mu$ and a fixed print time. Another has
          $\mu = @fast$, but its times have a standard deviation of @sd weeks.
        (a) Find the mean wait on each.
        (b) At what standard deviation would the two tie?
      solution: |
        (a) [3] The steady printer gives @!steady weeks.
        (a) [3] The erratic one gives @!erratic.
        (b) [4] Set the second wait equal to the first, and solve: $\sigma = @!tie$ weeks.

    - number: 2
      title: A lease for each printer
      kind: derivation
      ranges:
        lam: [4, 10, 1]
        mu: [2, 4, 1]
        b: [40, 100, 20]
        k: [5, 20, 5]
      values: |
        a = lam / mu
        s = a + a * sqrt(b / (2 * k))
      model: |
        given 0 < a < s, b > 0, k > 0, \mu > 0
        define C(s) = ks + a\mu b\left(\frac{(a\mu/s)/\mu^2}{2(1 - a/s)} + \frac{1}{\mu}\right)
      text: |
        Print times are fixed. A firm leases $s$ printers at $k$ a week each, and sends each job to
          one of them at random. Let $a = \lambda/\mu$, and treat $s > a$ as a real number.
        (a) Derive the weekly cost of leases and waiting.
        (b) Derive the best $s$. Does the best utilization depend on demand?
        (c) Find $s$ for $\lambda = @lam$, $\mu = @mu$, $b = @b$ and $k = @k$.
      solution: |
        (a) [4] Each printer sees a Poisson stream of rate $\lambda/s$, so
          $$C(s) = ks + ba + \frac{ba^2}{2(s - a)}$$
        (b) [4] This is convex, and $$C'\left(a + a\sqrt{\frac{b}{2k}}\right) = 0$$ So $a/s$ does
          not depend on demand: random routing has no economy of scale.
        (c) [2] $s = @!s$.

    - number: 3
      title: One spare in front of the printer
      kind: decision
      ranges:
        lam: [0.2, 0.5, 0.1]
        L: [2, 5, 1]
        h: [4, 12, 2]
        b: [100, 200, 50]
        mu: [2, 4, 1]
        c: [10, 30, 10]
      values: |
        G = lambda x: x * (c + b / mu) + b * x**2 / (2 * mu * (mu - x))
        th = lam * L
        B = th / (1 + th)
        none = G(lam)
        one = h * (1 - B) + G(lam * B)
        pick = "keep the spare" if one < none else "print everything"
      require: abs(one - none) > 0.2
      text: |
        Take $\lambda = @lam$, $b = @b$ and a fixed print time with $\mu = @mu$. A print costs a
          premium of @c dollars. The firm could keep one spare, at @h dollars for each week on the
          shelf, and print only when it is gone. A used spare is replaced in @L weeks, with no order
          cost. Treat the overflow as Poisson.
        (a) Find the weekly cost of printing everything.
        (b) Find the weekly cost with one spare. Which is better?
        (c) In which direction does the Poisson assumption err?
      solution: |
        (a) [3] $\lambda(bW + c) = @!none$ dollars.
        (b) [2] With $\theta = @th$, the shelf is empty for a share @B.
        (b) [3] Holding for the rest of the time, and printing the overflow, cost @!one. So @!pick.
        (c) [2] The overflow comes in bursts, so the true queue is longer, and the spare is
          flattered.

- chapter: 15
  page: song-zhang/06-your-own-parts
  setting: >-
    Requests for a part arrive as a Poisson process, each for a batch of units, and $\lambda$
    units are demanded a week. The *lumpiness* $v$ is the variance of a week's demand over its
    mean. The part has a printer to itself, and a unit prints in exactly $t$ weeks.
  formulas:
    - >-
      For batches of size $k$, $v = E[k^2]/E[k]$. A unit's mean wait, queueing and printing, is
      $t(v - 1 + \lambda t)/(2(1 - \lambda t)) + t$.
  problems:
    - number: 1
      title: Singles and sets
      kind: computation
      ranges:
        rate: [0.5, 1.5, 0.25]
        p: [0.1, 0.3, 0.1]
        k: [4, 8, 2]
        t: [0.05, 0.2, 0.05]
      values: |
        mean = 1 - p + p * k
        lam = rate * mean
        v = (1 - p + p * k**2) / mean
        wait = t * (v - 1 + lam * t) / (2 * (1 - lam * t)) + t
        plain = t * lam * t / (2 * (1 - lam * t)) + t
      require: lam * t < 0.8
      text: |
        Requests come at the rate @rate a week. A share @p of them are for @k units, and the rest
          for one. Take $t = @t$.
        (a) Find $\lambda$ and $v$.
        (b) Find a unit's mean wait. What would a planner who assumed Poisson demand predict?
      solution: |
        (a) [4] The mean batch is @mean, so $\lambda = @!lam$ and $v = @!v$.
        (b) [4] The wait is @!wait weeks.
        (b) [2] With $v = 1$ it would be @!plain.

    - number: 2
      title: Batches of one size
      kind: derivation
      ranges:
        k: [2, 6, 1]
        lam: [1, 3, 0.5]
        t: [0.1, 0.25, 0.05]
      values: |
        wait = t * (k - 1 + lam * t) / (2 * (1 - lam * t)) + t
      model: |
        given k \ge 1, \lambda > 0, t > 0, \lambda t < 1
        define Q = \frac{(\lambda/k)(kt)^2}{2(1 - (\lambda/k)kt)}
      text: |
        Every batch has exactly $k$ units, which are printed in a row and handed over one by one. An
          M/D/1 queue with arrival rate $a$ and service time $s$ has a mean time in the queue of
          $as^2/(2(1 - as))$.
        (a) Treat a batch as one job, and derive its mean time $Q$ in the queue.
        (b) From that, derive a unit's mean wait. Check it against the formula for lumpiness $v$.
        (c) Evaluate it for $k = @k$, $\lambda = @lam$ and $t = @t$.
      solution: |
        (a) [4] Batches come at the rate $\lambda/k$ and take $kt$, so
          $$Q = \frac{k\lambda t^2}{2(1 - \lambda t)}$$
        (b) [4] The average unit is done $(k + 1)/2$ prints after its batch starts. This agrees with
          $v = k$: $$Q + \frac{(k + 1)t}{2} = \frac{t(k - 1 + \lambda t)}{2(1 - \lambda t)} + t$$
        (c) [2] It is @!wait weeks.

    - number: 3
      title: How lumpy is too lumpy?
      kind: decision
      ranges:
        lam: [0.5, 1.5, 0.5]
        t: [0.1, 0.3, 0.1]
        b: [40, 80, 20]
        c: [10, 30, 10]
        K: [10, 30, 10]
        L: [1, 2, 0.5]
        v: [4, 16, 2]
      values: |
        order = K + b * L
        unit = c + b * (t * (v - 1 + lam * t) / (2 * (1 - lam * t)) + t)
        limit = 1 - lam * t + 2 * (1 - lam * t) * ((order - c) / b - t) / t
        pick = "print" if unit < order else "order on demand"
      require: abs(limit - v) > 0.3 and limit > 1
      text: |
        Take $\lambda = @lam$, $t = @t$ and $v = @v$. The part can't be stored. A print costs a
          premium of @c dollars. Or else each unit can be ordered on demand, for a fee of @K dollars
          and with a lead time of $L = @L$ weeks. Each unit owed costs @b dollars a week.
        (a) Find the cost per unit of each source, and choose.
        (b) At what lumpiness does the choice change? Why does lumpiness hurt only one source?
      solution: |
        (a) [5] Ordering costs @!order dollars a unit, and printing @!unit. So @!pick.
        (b) [3] The printer's cost is linear in $v$, and the two are equal at $v = @!limit$.
        (b) [2] The supplier delivers a batch's units side by side, while the printer makes them in
          turn.

    - number: 4
      title: A printer for the depot
      kind: project
      text: |
        Get the sample parts list with `amops plan --template parts.csv`, or use a list of your own.
          A vendor offers to lease the depot a printer. Write a memo of three pages for a manager
          who has not read this book.
        (a) Which parts should be printed, and what is the most that the depot should pay a year?
        (b) The costs of waiting are guesses. Halve and double them, and do the same for the print
          rates. Which decisions stand?
        (c) Add one complication from this part: random print times, parts that fail sooner, or
          lumpy demand. How much of the saving is left?
      solution: |
        (a) [6] The parts are chosen together. The lease is valued against the best plan with no
          printer, in the same unit of time, and the printer's idle time is explained.
        (b) [7] The plan is made anew in each case. Parts that never move are told from those that
          do, and the first plan's regret is given.
        (c) [7] The new input is justified, the direction of its effect is explained from the model,
          and the memo ends in a clear recommendation.
