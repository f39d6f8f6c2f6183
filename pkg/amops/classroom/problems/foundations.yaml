- chapter: 1
  page: foundations/01-newsvendor
  formulas:
    - >-
      Newsvendor, with a cost $h$ for a leftover and $b$ for a shortage: $F(y^*) = b/(h + b)$.
    - >-
      Economic order quantity: $K\lambda/q + hq/2$ is least at $q = \sqrt{2K\lambda/h}$, where it
      is $\sqrt{2K\lambda h}$.
  problems:
    - number: 1
      title: A day's bread
      kind: computation
      ranges:
        c: [2, 4, 1]
        r: [7, 12, 1]
        lo: [40, 80, 10]
        hi: [140, 220, 20]
      values: |
        b = r - c
        h = c - 1
        f = b / (b + h)
        y = lo + f * (hi - lo)
        left = (y - lo) ** 2 / (2 * (hi - lo))
        sold = y - left
        profit = b * sold - h * left
      text: |
        A bakery makes a loaf for @c dollars and sells it for @r. A loaf left at closing is sold for
          1 dollar. Demand is uniform between @lo and @hi loaves. Treat loaves as divisible.
        (a) How many should it bake?
        (b) Find the expected leftover and the expected profit.
      solution: |
        (a) [2] A shortage costs $b = @b$ and a leftover $h = @h$, so the critical fractile is @f.
        (a) [3] That quantile of demand is $y = @!y$.
        (b) [3] The expected leftover is $(y - @lo)^2/(2(@hi - @lo)) = @!left$.
        (b) [2] It sells @sold loaves at full price, and earns
          $@b \times @sold - @h \times @left = @!profit$ dollars.

    - number: 2
      title: A lot that arrives gradually
      kind: derivation
      ranges:
        K: [40, 120, 10]
        lam: [20, 50, 5]
        mu: [60, 100, 10]
        h: [1, 4, 1]
      values: |
        q = sqrt(2 * K * lam / (h * (1 - lam / mu)))
        cost = 2 * K * lam / q
      model: |
        given K > 0, h > 0, q > 0, 0 < \lambda < \mu
        define C(q) = \frac{K\lambda}{q} + \frac{h}{2}(\mu - \lambda)\frac{q}{\mu}
      text: |
        Demand is steady at $\lambda$ units a week, and no shortage is allowed. A machine makes lots
          of $q$ units at the rate $\mu > \lambda$, and each unit can be sold as soon as it is made.
          A setup costs $K$, and a unit in stock costs $h$ a week.
        (a) Derive the weekly cost $C(q)$.
        (b) Derive the best lot, and show that it is a minimum.
        (c) Find the lot and its cost for $K = @K$, $\lambda = @lam$, $\mu = @mu$ and $h = @h$.
      solution: |
        (a) [4] Stock climbs at the rate $\mu - \lambda$ for $q/\mu$ weeks, and averages half its
          peak. So $$C(q) = \frac{K\lambda}{q} + \frac{hq}{2}\left(1 - \frac{\lambda}{\mu}\right)$$
        (b) [3] The first-order condition is
          $$C'(q) = 0 \iff q^2 = \frac{2K\lambda}{h(1 - \lambda/\mu)}$$
        (b) [1] The cost is convex: $$C''(q) = \frac{2K\lambda}{q^3} > 0$$
        (c) [2] The lot is @!q units, at @!cost dollars a week.

    - number: 3
      title: One warehouse or many?
      kind: decision
      ranges:
        n: [4, 9, 1]
        s: [10, 30, 5]
        mean: [100, 160, 20]
        h: [2, 5, 1]
        ship: [0.2, 0.8, 0.1]
      values: |
        b = 9 * h
        k = 10 * h * 0.1755
        apart = n * s * k
        pooled = sqrt(n) * s * k
        limit = (apart - pooled) / (n * mean)
        pick = "pool" if ship < limit else "stay apart"
      require: abs(ship / limit - 1) > 0.05
      text: |
        Each of @n stores faces an independent normal demand, with mean @mean and standard deviation
          @s. A leftover costs @h dollars and a shortage @b. A central warehouse could hold all the
          stock, at an extra @ship dollars for each unit demanded. The standard normal has
          $\Phi(1.2816) = 0.9$ and $\phi(1.2816) = 0.1755$. A newsvendor's least cost is
          $\sigma(h + b)\phi(z)$.
        (a) Find the least cost of leftovers and shortages, apart and pooled.
        (b) Should the stores pool? At what extra cost per unit are they indifferent?
        (c) How would your answer change if the demands were perfectly correlated?
      solution: |
        (a) [2] The fractile is 0.9, so a unit of deviation costs @k. Apart, the stores pay @!apart
          dollars.
        (a) [3] Variances add, so the pooled deviation is $@s\sqrt{@n}$, and the cost is @!pooled.
        (b) [3] The saving is @!limit dollars for each unit demanded, so they should @!pick.
        (c) [2] The deviations would add, and pooling would save nothing.

- chapter: 2
  page: foundations/02-queues
  formulas:
    - >-
      With load $\rho = \lambda/\mu$, the M/M/1 queue has $p(n) = (1 - \rho)\rho^n$ and a mean
      stay of $1/(\mu - \lambda)$.
    - >-
      Pollaczek–Khinchine: the mean time in the queue is $\lambda E[S^2]/(2(1 - \rho))$. Little's
      law: number = rate × time.
    - >-
      Erlang's loss formula, with $a = \lambda/\mu$: $B_0 = 1$ and
      $B_C = aB_{C-1}/(C + aB_{C-1})$.
  problems:
    - number: 1
      title: Short jobs and long jobs
      kind: computation
      ranges:
        lam: [0.1, 0.24, 0.02]
        t: [1, 2, 0.5]
        u: [5, 9, 1]
        p: [0.1, 0.3, 0.05]
      values: |
        mean = (1 - p) * t + p * u
        square = (1 - p) * t**2 + p * u**2
        rho = lam * mean
        wait = lam * square / (2 * (1 - rho))
        number = lam * (wait + mean)
      require: rho < 0.9
      text: |
        Jobs reach one printer as a Poisson process, @lam an hour, and are served in order. A share
          @p of them take exactly @u hours, and the rest exactly @t.
        (a) Find the utilization, and the mean time in the queue.
        (b) How many jobs are in the system on average?
      solution: |
        (a) [3] $E[S] = @mean$, so $\rho = @!rho$.
        (a) [4] $E[S^2] = @square$, and the Pollaczek–Khinchine formula gives @!wait hours.
        (b) [3] Add the job's own time, and use Little's law: @!number jobs.

    - number: 2
      title: How fast should a server be?
      kind: derivation
      ranges:
        lam: [4, 12, 1]
        b: [20, 60, 5]
        k: [2, 8, 1]
      values: |
        mu = lam + sqrt(b * lam / k)
        rho = lam / mu
      model: |
        given k > 0, b > 0, 0 < \lambda < \mu
        define C(\mu) = k\mu + b\lambda\frac{1}{\mu - \lambda}
        define \mu^* = \lambda + \sqrt{b\lambda/k}
      text: |
        An M/M/1 queue has arrivals at rate $\lambda$. A service rate $\mu$ costs $k\mu$ a day, and
          each job in the system costs $b$ a day.
        (a) Write the daily cost, and derive the best rate.
        (b) Derive the least cost. What happens to the best utilization as $\lambda$ grows?
        (c) Find the rate and the utilization for $\lambda = @lam$, $b = @b$ and $k = @k$.
      solution: |
        (a) [2] By Little's law, $$C(\mu) = k\mu + \frac{b\lambda}{\mu - \lambda}$$
        (a) [3] This is convex, and $$C'\left(\lambda + \sqrt{b\lambda/k}\right) = 0$$
        (b) [3] Spare capacity grows only as $\sqrt\lambda$, so the utilization tends to 1. The
          least cost is $$C(\mu^*) = k\lambda + 2\sqrt{kb\lambda}$$
        (c) [2] $\mu = @!mu$, and $\rho = @!rho$.

    - number: 3
      title: Two slow printers or one fast one?
      kind: decision
      ranges:
        lam: [2, 8, 0.5]
        mu: [3, 6, 1]
        m: [20, 40, 5]
        extra: [2, 20, 2]
      values: |
        a = lam / mu
        two = a**2 / (2 + 2 * a + a**2)
        one = lam / (lam + 2 * mu)
        gain = lam * m * (one - two)
        pick = "the two slow printers" if gain > extra else "the fast printer"
      require: abs(gain - extra) > 0.5
      text: |
        Customers arrive as a Poisson process, @lam a day, and leave if no printer is free. Each
          sale earns @m dollars. A shop can lease two printers that each make @mu prints a day, or
          one that is twice as fast. The pair costs @extra dollars a day more.
        (a) What share of customers does each choice lose?
        (b) Which should the shop lease?
        (c) If every customer were willing to queue, and the printers could keep up, which would
          give the shorter mean stay under exponential print times? Explain without computing.
      solution: |
        (a) [3] With $a = @a$, two printers lose $a^2/(2 + 2a + a^2) = @!two$.
        (a) [2] The fast one has the load $a/2$, and loses @!one.
        (b) [3] The pair earns @!gain dollars a day more before the lease, so take @!pick.
        (c) [2] The fast one. It works at the full rate even with one job present, when one of the
          pair would be idle.

- chapter: 3
  page: foundations/03-choice
  formulas:
    - >-
      Logit: option $i$ has the share $e^{u_i}/\sum_j e^{u_j}$, and buying nothing has $u = 0$.
    - >-
      Hotelling: with $n$ evenly spaced variants on a line of length 1, no customer is farther
      than $1/(2n)$ from one.
  problems:
    - number: 1
      title: Where do a new product's buyers come from?
      kind: computation
      ranges:
        u: [0.2, 1.2, 0.2]
        v: [0.1, 1.5, 0.2]
        ms: [4, 8, 1]
        md: [3, 10, 1]
      values: |
        before = exp(u) / (1 + exp(u))
        total = 1 + exp(u) + exp(v)
        shelf = exp(u) / total
        printed = exp(v) / total
        gain = ms * (shelf - before) + md * printed
      text: |
        Logit customers choose between a shelf product, with utility @u and a margin of @ms dollars,
          and buying nothing. The store adds a printed product, with utility @v and a margin of @md.
        (a) Find the shelf's share before, and both products' shares after.
        (b) By how much does the profit per visitor change?
      solution: |
        (a) [2] Before, the shelf has @!before.
        (a) [4] After, the denominator is @total. The shelf has @!shelf, and the print @!printed.
        (b) [4] The prints' margin, less that of the shelf sales which they displace, is @!gain
          dollars.

    - number: 2
      title: Misfit that grows as a square
      kind: derivation
      ranges:
        k: [200, 600, 50]
        K: [0.5, 2, 0.25]
      values: |
        n = (k / (2 * K)) ** (1 / 3)
        loss = 1.5 * K * n
      model: |
        given k > 0, K > 0, n > 0, r > 0
        define P(n) = r - k\left(\frac{1}{2n}\right)^2 - Kn
      text: |
        Tastes are uniform on a line of length 1. A customer at distance $x$ from a variant values
          it at $r - kx^2$. A firm sells $n$ evenly spaced variants to everyone at one price, and
          each variant costs $K$ per customer in the market. Production is free.
        (a) Derive the profit per customer.
        (b) Derive the best real $n$. How does it grow with $k$?
        (c) For $k = @k$ and $K = @K$, find that $n$, and the most that a perfect fit could add to
          the profit per customer.
      solution: |
        (a) [3] The worst-served customer sets the price, so $$P(n) = r - \frac{k}{4n^2} - Kn$$
        (b) [4] Profit is concave, and $$P'(n) = 0 \iff n^3 = \frac{k}{2K}$$ So variety grows as the
          cube root of $k$.
        (c) [3] $n = @!n$. Misfit and variants together cost $3Kn/2 = @!loss$.

    - number: 3
      title: Is the price too low?
      kind: decision
      ranges:
        v: [8, 12, 1]
        c: [3, 6, 1]
        p: [7, 12, 0.5]
      values: |
        s = 1 / (1 + exp(p - v))
        slope = s * (1 - (1 - s) * (p - c))
        pick = "raise" if slope > 0 else "lower"
        cost = p - 1 / (1 - s)
      require: abs(p - v) <= 2 and abs(slope) > 0.03 and cost > 0
      text: |
        A product is worth @v to logit customers and costs @c to make, in units of the noise. It
          sells at @p, and its only rival is buying nothing.
        (a) Find its share, and the slope of the profit per visitor in the price.
        (b) Should the firm raise the price or lower it?
        (c) A rival firm sells the same product at the same price in another town, and is known to
          price optimally. What is its unit cost?
      solution: |
        (a) [2] The share is $s = 1/(1 + e^{p - v}) = @!s$.
        (a) [3] Since $s' = -s(1 - s)$, the slope is $s(1 - (1 - s)(p - c)) = @!slope$.
        (b) [2] Profit has one peak, so it should @!pick the price.
        (c) [3] At the best price the margin is $1/(1 - s)$, so the cost is @!cost.

- chapter: 4
  page: foundations/04-bass
  formulas:
    - >-
      Bass model: when a share $x$ has bought, sales are $(p + qx)(1 - x)$. That share is reached
      at the time $\frac{1}{p + q}\ln\frac{p + qx}{p(1 - x)}$.
  problems:
    - number: 1
      title: Sizing for the peak
      kind: computation
      ranges:
        p: [0.01, 0.04, 0.005]
        q: [0.3, 0.6, 0.05]
        M: [20, 80, 10]
      values: |
        x = (q - p) / (2 * q)
        peak = M * (p + q) ** 2 / (4 * q)
        when = log(q / p) / (p + q)
        late = log((p + 0.9 * q) / (0.1 * p)) / (p + q)
      text: |
        A product follows the Bass model with $p = @p$ and $q = @q$ a year, in a market of @M
          thousand buyers.
        (a) How high is the peak of sales, and when does it come?
        (b) When has 90% of the market bought?
      solution: |
        (a) [4] Sales are a parabola in $x$, with its top at $x = (q - p)/(2q) = @x$. They are then
          @!peak thousand a year.
        (a) [3] That share is reached after @!when years.
        (b) [3] Put $x = 0.9$, to get @!late years.

    - number: 2
      title: Owners who give up
      kind: derivation
      ranges:
        q: [0.4, 0.9, 0.1]
        d: [0.05, 0.25, 0.05]
      values: |
        top = 1 - d / q
        fast = (q - d) ** 2 / (4 * q)
      model: |
        given 0 < d < q, 0 < x < 1
        define g(x) = qx(1 - x) - dx
      text: |
        A share $x > 0$ of a market uses a product. Each of the others adopts it at the rate $qx$;
          there are no innovators. Each user gives it up at the rate $d < q$, and may later adopt it
          again.
        (a) Write the growth $g(x)$ of the share, and derive the share at which it settles.
        (b) Derive the fastest growth.
        (c) Evaluate both for $q = @q$ and $d = @d$ a year.
      solution: |
        (a) [2] Adoptions less departures are $$g(x) = x(q - d - qx)$$
        (a) [2] The share grows until $1 - d/q$, since $$g(x) > 0 \iff x < 1 - \frac{d}{q}$$
        (b) [4] The parabola peaks at half that share:
          $$g(x) \le g\left(\frac{q - d}{2q}\right) = \frac{(q - d)^2}{4q}$$
        (c) [2] It settles at @!top, and grows by at most @!fast a year.

    - number: 3
      title: When is the printer too small?
      kind: decision
      ranges:
        p: [0.01, 0.03, 0.01]
        q: [0.4, 0.6, 0.05]
        k: [0.05, 0.09, 0.01]
        lead: [1, 4, 0.5]
      values: |
        x = (q - p - sqrt((p + q) ** 2 - 4 * q * k)) / (2 * q)
        when = log((p + q * x) / (p * (1 - x))) / (p + q)
        pick = "can wait until after the launch" if when > lead else "must be ordered before the launch"
      require: abs(when - lead) > 0.1
      text: |
        Demand follows the Bass model with $p = @p$ and $q = @q$ a year. A firm launches with
          printers that can supply a share @k of the market a year, and holds no stock. A molding
          line takes @lead years to build.
        (a) What share has bought when demand first reaches the printers' capacity?
        (b) When is that? Can the firm see the launch before it orders the line, and lose no sale?
        (c) Name one thing in the model that would change if customers were turned away.
      solution: |
        (a) [4] Solve $(p + qx)(1 - x) = @k$. The smaller root is $x = @!x$.
        (b) [4] It is reached after @!when years, so the line @!pick.
        (c) [2] Those turned away own nothing to imitate, so word would spread more slowly, and the
          peak would come later.

- chapter: 5
  page: foundations/05-stackelberg
  formulas:
    - >-
      With demand uniform on $[0, U]$, a stock $q \le U$ sells $q - q^2/(2U)$ on average. A
      newsvendor who buys at $w$ and sells at $r$ orders $U(1 - w/r)$.
  problems:
    - number: 1
      title: Two margins
      kind: computation
      ranges:
        r: [60, 120, 10]
        c: [10, 40, 5]
        U: [200, 600, 100]
      values: |
        w = (r + c) / 2
        q = U * (1 - w / r)
        maker = (w - c) * q
        store = maker / 2
        lost = U * (r - c) ** 2 / (8 * r)
      text: |
        A manufacturer with a unit cost of @c dollars names a wholesale price. A retailer then
          orders, and sells at @r. Demand is uniform between 0 and @U, and leftovers are worthless.
        (a) Find the wholesale price and the order.
        (b) Find each firm's expected profit. How much more would a single firm earn?
      solution: |
        (a) [4] The manufacturer maximizes $(w - c)U(1 - w/r)$, so $w = @!w$ and $q = @!q$.
        (b) [3] The manufacturer earns @!maker dollars, and the retailer @!store.
        (b) [3] A single firm orders twice as much, and earns @!lost dollars more than the two
          together.

    - number: 2
      title: A retailer who sets the price
      kind: derivation
      ranges:
        a: [80, 140, 10]
        c: [10, 40, 5]
      values: |
        p = (3 * a + c) / 4
        single = (a + c) / 2
      model: |
        given 0 < c < a, 0 < w < a, p > 0
        define R(p) = (p - w)(a - p)
        define M(w) = (w - c)\left(a - \frac{a + w}{2}\right)
      text: |
        Demand is certain, and is $a - p$ at the retail price $p$. A manufacturer with unit cost
          $c < a$ names a wholesale price $w$, and a retailer then chooses $p$.
        (a) Derive the retailer's best response.
        (b) Derive the manufacturer's best price and profit.
        (c) For $a = @a$ and $c = @c$, what do customers pay? What would they pay a single firm?
      solution: |
        (a) [3] The retailer's profit $R(p) = (p - w)(a - p)$ is a parabola, and
          $$R'(p) = 0 \iff p = \frac{a + w}{2}$$
        (b) [4] The manufacturer then earns $M(w) = (w - c)(a - w)/2$, and
          $$M(w) \le M\left(\frac{a + c}{2}\right) = \frac{(a - c)^2}{8}$$
        (c) [3] They pay $(3a + c)/4 = @!p$, against $(a + c)/2 = @!single$.

    - number: 3
      title: Sharing the revenue
      kind: decision
      ranges:
        r: [60, 120, 10]
        c: [10, 40, 5]
        f: [0.15, 0.65, 0.1]
      values: |
        w = f * c
        total = 100 * (r - c) ** 2 / (2 * r)
        store = f * total
        pick = "both agree" if 0.25 < f < 0.5 else "the retailer refuses" if f < 0.25 else "the manufacturer refuses"
      require: f != 0.25
      text: |
        A manufacturer with a unit cost of @c dollars sells through a retailer, whose price is @r.
          Demand is uniform between 0 and 100, and leftovers are worthless. Under the best plain
          wholesale price, the manufacturer gets a half of what a single firm would earn, and the
          retailer a quarter. In a proposed contract the retailer pays $w$ a unit, and keeps only a
          share $f = @f$ of the revenue.
        (a) Which $w$ makes the retailer order as a single firm would?
        (b) What does the retailer then earn? Do both firms agree to the change?
        (c) For which shares $f$ would both gain?
      solution: |
        (a) [4] The retailer orders $100(1 - w/(fr))$, so $w = fc = @!w$, which is below cost.
        (b) [3] The retailer gets a share $f$ of the single firm's @total, or @!store dollars. So
          @!pick.
        (c) [3] The retailer needs $f > 1/4$, and the manufacturer $1 - f > 1/2$.

- chapter: 6
  page: foundations/06-transforms
  formulas:
    - >-
      A count has the generating function $G(z) = E[z^N]$, with $G'(1) = E[N]$. For a Poisson
      count with mean $a$ it is $e^{-a(1 - z)}$.
    - >-
      A time has the transform $E[e^{-sT}]$, which is $\mu/(\mu + s)$ for an exponential time.
      Transforms of independent terms multiply.
    - >-
      The stay in an M/M/1 queue is exponential, with rate $\mu - \lambda$.
  problems:
    - number: 1
      title: Arrivals during a job
      kind: computation
      ranges:
        lam: [1, 4, 0.5]
        mu: [3, 6, 1]
        nu: [7, 12, 1]
      values: |
        none = mu / (mu + lam) * nu / (nu + lam)
        one = none * (lam / (mu + lam) + lam / (nu + lam))
        mean = lam / mu + lam / nu
      text: |
        A job is printed and then cured. The two times are independent and exponential, with rates
          @mu and @nu a day. Orders arrive as a Poisson process, @lam a day.
        (a) Write the generating function of the number of orders that arrive during one job.
        (b) Find the chances of none and of exactly one, and the mean.
      solution: |
        (a) [4] Multiply the two transforms, and put $s = \lambda(1 - z)$:
          $G(z) = \frac{@mu}{@mu + @lam(1 - z)} \cdot \frac{@nu}{@nu + @lam(1 - z)}$.
        (b) [4] $G(0) = @!none$, and $G'(0) = @!one$.
        (b) [2] $G'(1) = @!mean$.

    - number: 2
      title: Print until it works
      kind: derivation
      ranges:
        mu: [2, 6, 1]
        p: [0.6, 0.9, 0.05]
        t: [0.5, 1.5, 0.25]
      values: |
        late = exp(-mu * p * t)
      model: |
        given \mu > 0, s > 0, 0 < p < 1, 0 < z < 1
        define G(z) = \frac{pz}{1 - (1 - p)z}
      text: |
        An attempt at a print takes an exponential time with rate $\mu$, and succeeds with
          probability $p$. Attempts are independent, and go on until one succeeds.
        (a) Derive the generating function $G$ of the number of attempts.
        (b) Derive the transform of the total time, and name its distribution.
        (c) For $\mu = @mu$ a day and $p = @p$, what is the chance that it exceeds $t = @t$ days?
      solution: |
        (a) [4] The first attempt either ends the count, or starts it afresh. So
          $$G(z) = pz + (1 - p)zG(z) = \frac{pz}{1 - (1 - p)z}$$
        (b) [4] Put one attempt's transform in place of $z$:
          $$G\left(\frac{\mu}{\mu + s}\right) = \frac{p\mu}{p\mu + s}$$ The time is exponential,
          with rate $p\mu$.
        (c) [2] $e^{-p\mu t} = @!late$.

    - number: 3
      title: Keeping a promise
      kind: decision
      ranges:
        lam: [6, 12, 1]
        spare: [1, 2, 0.5]
        t: [0.5, 1, 0.25]
        price: [20, 60, 10]
        fine: [40, 100, 20]
      values: |
        mu = lam + spare
        late = exp(-spare * t)
        best = lam + log(lam * fine * t / price) / t
        after = price / (lam * fine * t)
      require: best > mu + 0.3
      text: |
        An M/M/1 shop gets @lam orders a day, and can make @mu. It promises delivery within $t = @t$
          days, and refunds @fine dollars on each late order. Raising the rate by one unit a day
          costs @price dollars a day, and any fraction can be bought.
        (a) What share of orders is late now?
        (b) Which rate should the shop choose, and what share is then late?
      solution: |
        (a) [3] The stay is exponential at the spare rate, so @!late.
        (b) [4] The daily cost is $@price\mu + @lam \times @fine\,e^{-(\mu - @lam)t}$, which is
          convex.
        (b) [3] Its slope is zero at $\mu = @!best$, where a share @!after is late.

- chapter: 7
  page: foundations/07-priority-queues
  formulas:
    - >-
      Non-preemptive priorities: with $A = \sum_i \lambda_i E[S_i^2]/2$, a class of load $\rho$
      behind a load $z$ queues for $A/((1 - z)(1 - z - \rho))$. Without priorities, put $z = 0$
      and the total load for $\rho$.
  problems:
    - number: 1
      title: Rush jobs
      kind: computation
      ranges:
        l1: [0.1, 0.3, 0.05]
        t1: [0.5, 1, 0.25]
        l2: [0.1, 0.25, 0.05]
        t2: [1.5, 2.5, 0.5]
      values: |
        r1 = l1 * t1
        r2 = l2 * t2
        A = (l1 * t1**2 + l2 * t2**2) / 2
        w0 = A / (1 - r1 - r2)
        w1 = A / (1 - r1)
        w2 = w0 / (1 - r1)
      require: r1 + r2 < 0.9
      text: |
        A printer gets two Poisson streams. Rush jobs come at the rate @l1 an hour, and each takes
          exactly $t_1 = @t1$ hours. Routine jobs come at the rate @l2, and take exactly @t2 hours.
          No print is interrupted.
        (a) Find the mean time in the queue if jobs are served in order of arrival.
        (b) Find each class's mean time in the queue if rush jobs go first.
      solution: |
        (a) [4] The loads are @r1 and @r2, and $A = @A$. Every job queues for @!w0 hours.
        (b) [3] Rush jobs queue for $A/(1 - \rho_1) = @!w1$.
        (b) [3] Routine jobs queue for $A/((1 - \rho_1)(1 - \rho_1 - \rho_2)) = @!w2$.

    - number: 2
      title: Selling a place at the front
      kind: derivation
      ranges:
        rho: [0.6, 0.9, 0.05]
        f: [0.1, 0.5, 0.1]
      values: |
        fast = (1 - rho) / (1 - f * rho)
        slow = 1 / (1 - f * rho)
      model: |
        given A > 0, 0 < \rho < 1, 0 < f < 1
        define W_0 = \frac{A}{1 - \rho}
        define W_1 = \frac{A}{1 - f\rho}
        define W_2 = \frac{A}{(1 - f\rho)(1 - f\rho - (1 - f)\rho)}
      text: |
        Identical jobs load a server to $\rho$, and queue for $W_0$ on average in order of arrival.
          A random share $f$ of them are given non-preemptive priority. Call the two mean times in
          the queue $W_1$ and $W_2$.
        (a) Derive $W_1/W_0$ and $W_2/W_0$.
        (b) Derive the mean over all jobs, and explain the result.
        (c) Evaluate the two ratios for $\rho = @rho$ and $f = @f$.
      solution: |
        (a) [3] The job in progress is the same under any rule, so $A$ cancels:
          $$\frac{W_1}{W_0} = \frac{1 - \rho}{1 - f\rho}$$
        (a) [2] Likewise $$\frac{W_2}{W_0} = \frac{1}{1 - f\rho}$$
        (b) [3] Work is conserved, and the jobs are alike, so $$fW_1 + (1 - f)W_2 = W_0$$
        (c) [2] They are @!fast and @!slow.

    - number: 3
      title: The loudest customer
      kind: decision
      ranges:
        l1: [0.1, 0.2, 0.05]
        t1: [2, 3, 0.5]
        c1: [100, 200, 20]
        l2: [0.3, 0.6, 0.1]
        t2: [0.25, 0.75, 0.25]
        c2: [20, 60, 10]
      values: |
        r1 = l1 * t1
        r2 = l2 * t2
        A = (l1 * t1**2 + l2 * t2**2) / 2
        idle = 1 - r1 - r2
        one = A * (c1 * l1 + c2 * l2 / idle) / (1 - r1)
        two = A * (c2 * l2 + c1 * l1 / idle) / (1 - r2)
        pick = "repairs" if c1 / t1 > c2 / t2 else "samples"
        tie = c2 * t1 / t2
      require: idle > 0.1 and abs(c1 - tie) > 5
      text: |
        Repairs reach a printer at the rate @l1 a day, take exactly @t1 days, and cost @c1 dollars
          for each day in the queue. For samples the numbers are @l2, @t2 and @c2. Both streams are
          Poisson, and no print is interrupted. The manager puts repairs first, because their delay
          costs more.
        (a) Find the daily cost of queueing under each ranking. Which class should go first?
        (b) At what cost of delay for repairs would the rankings tie? Does that depend on the
          arrival rates?
      solution: |
        (a) [3] $A = @A$, and the loads are @r1 and @r2. With repairs first,
          $\sum c_i\lambda_i W_i = @!one$.
        (a) [3] With samples first it is @!two. So @!pick should go first.
        (b) [4] By the $c\mu$ rule they tie when the costs per day of printing are equal, at @!tie
          dollars. The arrival rates play no part.

- chapter: 8
  page: foundations/08-markov-chains
  formulas:
    - >-
      In the long run, the flow of probability out of each state equals the flow into it, and the
      probabilities add up to 1.
  problems:
    - number: 1
      title: Printing, jammed, idle
      kind: computation
      ranges:
        lam: [2, 6, 1]
        mu: [4, 9, 1]
        jam: [0.5, 2, 0.5]
        fix: [1, 4, 1]
      values: |
        wp = lam / (mu + jam)
        wj = wp * jam / fix
        idle = 1 / (1 + wp + wj)
        busy = wp * idle
        down = wj * idle
        made = mu * busy
      text: |
        An idle printer gets a job at the rate @lam a day. While printing, it finishes at the rate
          @mu and jams at the rate @jam. A jam ruins the job, and is cleared at the rate @fix, which
          leaves the printer idle. All times are exponential, and jobs that find it busy or jammed
          are lost.
        (a) Write the balance equations, and find the share of time in each state.
        (b) How many good prints does it make a day?
      solution: |
        (a) [3] $(@mu + @jam)p_{\text{print}} = @lam p_{\text{idle}}$, and
          $@fix p_{\text{jam}} = @jam p_{\text{print}}$.
        (a) [4] It is idle for @!idle, printing for @!busy, and jammed for @!down.
        (b) [3] $@mu p_{\text{print}} = @!made$.

    - number: 2
      title: Two printers and one mechanic
      kind: derivation
      ranges:
        f: [0.1, 0.5, 0.1]
        g: [1, 3, 0.5]
      values: |
        a = f / g
        both = 2 * a**2 / (1 + 2 * a + 2 * a**2)
      model: |
        given a > 0, p_0 > 0, p_1 > 0, p_2 > 0, p_1 = 2ap_0, p_2 = ap_1, p_0 + p_1 + p_2 = 1
      text: |
        Each of two printers fails at the rate $f$ while it works. One mechanic repairs them one at
          a time, at the rate $g$. All times are exponential. Let $a = f/g$, and let $p_n$ be the
          chance that $n$ are down.
        (a) Derive $p_2$.
        (b) With a mechanic for each, a printer would be down for a share $a/(1 + a)$, independently
          of the other. Show that both are down more often with one mechanic.
        (c) Find $p_2$ for $f = @f$ and $g = @g$.
      solution: |
        (a) [3] Balance across each gap gives $2fp_0 = gp_1$ and $fp_1 = gp_2$, so $$p_2 = 2a^2p_0$$
        (a) [2] The three add up to 1, so $$p_2 = \frac{2a^2}{1 + 2a + 2a^2}$$
        (b) [3] Cross-multiplying leaves $1 + 2a > 0$, so $$p_2 > \left(\frac{a}{1 + a}\right)^2$$
        (c) [2] $p_2 = @!both$.

    - number: 3
      title: A second unit or a faster van?
      kind: decision
      ranges:
        lam: [1, 3, 0.5]
        nu: [1, 3, 0.5]
        m: [20, 50, 10]
        h: [2, 8, 2]
        van: [2, 10, 2]
      values: |
        now = lam / (lam + nu)
        fast = lam / (lam + 2 * nu)
        a = lam / nu
        two = a**2 / (1 + a + a**2)
        g1 = lam * m * (now - two) - h
        g2 = lam * m * (now - fast) - van
        pick = "the second place" if g1 > g2 else "the faster van"
      require: abs(g1 - g2) > 0.2 and max(g1, g2) > 0
      text: |
        A shelf has room for one unit. Customers come at the rate @lam a week, pay a margin of @m
          dollars, and are lost if it is empty. Whenever there is a free place, a van brings one
          unit at the rate @nu. All times are exponential. The store can rent a second place for @h
          dollars a week, or double the van's rate for @van.
        (a) Find the share of customers lost now, and under each change.
        (b) Which single change is better?
      solution: |
        (a) [3] Two states give $\lambda/(\lambda + \nu) = @!now$ now, and @!fast with the faster
          van.
        (a) [4] With two places, the states full, one and empty have the weights $1$, $a$ and $a^2$,
          where $a = @a$. The loss is @!two.
        (b) [3] The place gains @!g1 dollars a week and the van @!g2, so choose @!pick.

- chapter: 9
  page: foundations/09-supermodularity
  formulas:
    - >-
      Topkis: if the gain from a higher decision never falls as a parameter rises, the greatest
      best decision never falls either. For a smooth profit, a cross derivative that is never
      negative is enough.
  problems:
    - number: 1
      title: The cost of company
      kind: computation
      ranges:
        a: [0.1, 0.25, 0.05]
        b: [0.15, 0.3, 0.05]
        z: [0.2, 0.35, 0.05]
        k: [20, 60, 10]
      values: |
        N = lambda x: k * x / (1 - x)
        alone = N(a)
        after = N(a + b) - N(b)
        last = N(a + b + z) - N(b + z)
      text: |
        A server with a total load $x$ costs $@k x/(1 - x)$ dollars a day in congestion. Three
          products would bring the loads @a, @b and @z.
        (a) What does the first product add to the cost of an empty server? Of one that has the
          second? Of one that has both others?
        (b) Which property of set functions do your answers show, and what causes it?
      solution: |
        (a) [6] Subtract the cost without it from the cost with it: @!alone, @!after and @!last
          dollars, for two points each.
        (b) [4] The cost is supermodular: an item adds more to a larger set. It is a convex function
          of a sum.

    - number: 2
      title: Do faster printers mean more of them?
      kind: derivation
      ranges:
        lam: [20, 60, 10]
        b: [10, 40, 10]
        k: [2, 6, 1]
        mu: [2, 5, 1]
      values: |
        best = sqrt(b * lam / (k * mu))
      model: |
        given n > 0, \mu > 0, b > 0, \lambda > 0, k > 0
        define f(n, \mu, b) = -\frac{b\lambda}{n\mu} - kn
      text: |
        A shop with $n$ printers of speed $\mu$ has the profit $f = -b\lambda/(n\mu) - kn$, apart
          from a constant. All the parameters are positive, and $n$ is a whole number.
        (a) Derive the gain from printer $n + 1$.
        (b) Without solving for $n$, say how the best number moves with $b$, and with $\mu$. Give
          your reason.
        (c) Find the best real $n$ for $\lambda = @lam$, $b = @b$, $k = @k$ and $\mu = @mu$.
      solution: |
        (a) [3] $$f(n + 1, \mu, b) - f(n, \mu, b) = \frac{b\lambda}{\mu n(n + 1)} - k$$
        (b) [2] The gain rises with $b$, so by Topkis's theorem the best number never falls.
        (b) [3] It never rises with $\mu$, since
          $$\frac{\partial}{\partial\mu}\left(\frac{b\lambda}{\mu n(n + 1)} - k\right) < 0$$ Speed
          and numbers are substitutes.
        (c) [2] $n = \sqrt{b\lambda/(k\mu)} = @!best$.

    - number: 3
      title: Two proposals
      kind: decision
      ranges:
        n: [100, 200, 20]
        dn: [40, 80, 10]
        m: [10, 20, 2]
        dm: [4, 8, 1]
        ads: [500, 1600, 100]
        tool: [500, 1600, 100]
      values: |
        g1 = dn * m - ads
        g2 = n * dm - tool
        both = g1 + g2 + dn * dm
        pick = "do both" if both > 0 else "do neither"
      require: g1 < 0 and g2 < 0 and both != 0
      text: |
        A shop sells @n prints a month at a margin of @m dollars. Advertising would add @dn sales,
          for @ads dollars a month. A finishing tool would add @dm dollars to the margin, for @tool
          a month. Two managers each judge one proposal, taking the other as rejected.
        (a) What does each find?
        (b) What should the shop do?
        (c) The tool gets cheaper. Can that ever make it right to drop advertising? Explain.
      solution: |
        (a) [3] Advertising gains @!g1 dollars and the tool @!g2, so both are rejected.
        (b) [4] Together they gain $@dn \times @dm$ more than the sum, which makes @!both. The shop
          should @!pick.
        (c) [3] No. The two are complements, and a cheaper tool raises the gain from the tool alone.
          So neither decision can fall.

    - number: 4
      title: A queue that you can watch
      kind: project
      text: |
        Choose a service that you can observe, such as a campus print shop or a coffee counter.
          Record at least 60 arrivals and service times. Hand in four pages, with your data.
        (a) Test whether the arrivals look Poisson, and estimate the mean and the mean square of the
          service time.
        (b) Predict the mean wait with a model from these primers. Compare it with the waits that
          you saw, and with a simulation.
        (c) Price one change, such as a priority rule, a second server or a stock made in advance,
          and make a recommendation.
      solution: |
        (a) [6] The counts' variance is compared with their mean, a changing rate is looked for, and
          the estimates have standard errors.
        (b) [8] The model fits the number of servers and the service times. The simulation agrees
          with the formula, and any gap from the data is traced to an assumption.
        (c) [6] The costs are stated, and the recommendation says how far they can move before it
          changes.
