- chapter: 32
  page: wong-eyers/01-variety-and-price
  setting: >-
    Each week $\Lambda$ customers come, with tastes spread evenly on a line of length 1. A
    customer values a variant at distance $y$ from her taste at $v - c_xy$, and buys unless
    the price is higher. A firm offers $N$ evenly spaced variants at one price. A unit costs
    $c$ to make, and a variant $K$ a week.
  formulas:
    - >-
      At the price $p$, the share that buys is $\min(1, 2N(v - p)/c_x)$. Everyone buys up to the
      price $v - c_x/(2N)$.
  problems:
    - number: 1
      title: Serve everyone?
      kind: computation
      ranges:
        lam: [20, 60, 10]
        v: [120, 180, 10]
        c: [60, 90, 10]
        cx: [300, 500, 50]
        N: [2, 4, 1]
      values: |
        p0 = v - cx / (2 * N)
        every = lam * (p0 - c)
        p = (v + c) / 2
        share = N * (v - c) / cx
        margin = lam * share * (p - c)
        n = ceil(cx / (v - c))
      require: share < 0.95 and every > 0 and cx % (v - c) != 0
      text: |
        Take $\Lambda = @lam$, $v = @v$, $c = @c$, $c_x = @cx$ and $N = @N$.
        (a) Find the weekly margin, before the cost of the variants, if the firm serves everyone.
        (b) Find the best price and its margin.
        (c) From how many variants on is it best to serve everyone?
      solution: |
        (a) [3] The price is @p0, and the margin @!every pounds.
        (b) [4] Above that price the margin is a parabola, with its top at $(v + c)/2 = @!p$. A
          share @share buy, and the margin is @!margin.
        (c) [3] When $v - c \ge c_x/N$, which takes @!n.

    - number: 2
      title: Variants that crowd the factory
      kind: derivation
      ranges:
        lam: [20, 60, 10]
        cx: [100, 300, 50]
        K: [2, 8, 2]
      values: |
        N = (lam * cx / (4 * K)) ** (1 / 3)
        loss = 3 * K * N**2
      model: |
        given \Lambda > 0, c_x > 0, K > 0, N > 0
        define G(N) = \frac{\Lambda c_x}{2N} + KN^2
      text: |
        Changeovers make $N$ variants cost $KN^2$ a week, in place of $KN$. The firm serves
          everyone. Treat $N$ as real.
        (a) Write its weekly loss $G(N)$ against a firm that fits everyone for free, and derive the
          best $N$.
        (b) At that $N$, what share of the loss is due to misfit?
        (c) Find $N$ and the loss for $\Lambda = @lam$, $c_x = @cx$ and $K = @K$.
      solution: |
        (a) [5] $G(N) = \Lambda c_x/(2N) + KN^2$ is convex, and
          $$G'(N) = 0 \iff N^3 = \frac{\Lambda c_x}{4K}$$
        (b) [3] Two thirds, since $$G'(N) = 0 \implies \frac{\Lambda c_x}{2N} = 2KN^2$$
        (c) [2] $N = @!N$, and the loss is @!loss pounds.

    - number: 3
      title: Sizes, or made to measure?
      kind: decision
      ranges:
        lam: [10, 40, 5]
        cx: [80, 200, 20]
        K: [20, 60, 10]
        extra: [10, 26, 2]
      values: |
        G = lambda n: lam * cx / (2 * n) + K * n
        real = sqrt(lam * cx / (2 * K))
        N = min([floor(real), ceil(real)], key=G)
        loss = G(N)
        pick = "print" if lam * extra < loss else "keep the sizes"
        size = 2 * K * cx / extra**2
      require: abs(lam * extra / loss - 1) > 0.03 and min(G(N - 1), G(N + 1)) - loss > 0.2
      text: |
        A firm serves everyone, with $\Lambda = @lam$, $c_x = @cx$ and $K = @K$. A printer would fit
          each customer exactly, with no variants and no longer a wait, at @extra pounds more a
          unit.
        (a) Find the best whole number of variants, and what they and the misfit cost a week.
        (b) Should the firm print? Treating $N$ as real, in what size of market is it indifferent?
      solution: |
        (a) [5] $\Lambda c_x/(2N) + KN$ is least at @real. The better whole number is @!N, at @!loss
          pounds.
        (b) [2] Printing costs $@lam \times @extra$, so the firm should @!pick.
        (b) [3] Set $\sqrt{2K\Lambda c_x} = @extra\Lambda$. Printing wins in markets below @!size a
          week.

- chapter: 33
  page: wong-eyers/02-quoting-a-lead-time
  setting: >-
    Orders reach a factory as a Poisson process, $\Lambda$ a week, spread evenly over $N$
    variants. One server makes them in turn, in exponential times with rate $\mu$. Each
    variant has a base stock $S$, and every order starts a job to replace its unit. The
    factory quotes the shortest lead time that it misses for at most a share $\beta$ of
    orders.
  formulas:
    - >-
      With $\lambda = \Lambda/N$ and $\hat\rho = \lambda/(\mu - \Lambda + \lambda)$, an order
      takes longer than $w$ with probability $\hat\rho^Se^{-(\mu - \Lambda)w}$.
    - >-
      A variant's mean stock on hand is $S - \lambda(1 - \hat\rho^S)/(\mu - \Lambda)$.
  problems:
    - number: 1
      title: A quote from stock
      kind: computation
      ranges:
        lam: [6, 12, 2]
        spare: [1, 3, 1]
        N: [2, 4, 1]
        S: [1, 3, 1]
        beta: [0.01, 0.05, 0.01]
      values: |
        mu = lam + spare
        rho = lam / N / (spare + lam / N)
        w = (S * log(rho) - log(beta)) / spare
        stock = N * (S - lam / N * (1 - rho**S) / spare)
        need = ceil(log(beta) / log(rho))
      require: w > 0.05 and 0.03 < need - log(beta) / log(rho) < 0.97
      text: |
        Take $\Lambda = @lam$, $\mu = @mu$, $N = @N$, $S = @S$ and $\beta = @beta$.
        (a) Find the quote, and the mean stock on hand of all variants together.
        (b) What is the least base stock that allows a quote of zero?
      solution: |
        (a) [4] $\hat\rho = @rho$. Setting the chance of being late to $\beta$ gives @!w weeks.
        (a) [3] The stock is @!stock units.
        (b) [3] It takes $\hat\rho^S \le \beta$, so $S = @!need$.

    - number: 2
      title: Paying for lateness
      kind: derivation
      ranges:
        lam: [4, 10, 1]
        spare: [1, 3, 0.5]
        cw: [10, 40, 10]
        b: [200, 600, 100]
      values: |
        mu = lam + spare
        w = log(b / cw) / spare
        late = cw / b
      model: |
        given a > 0, 0 < c_w < b, w \ge 0
        define C(w) = c_ww + \frac{b}{a}e^{-aw}
        real t
      text: |
        A factory holds no stock, and has no target $\beta$. Instead each week of its quote $w$
          takes $c_w$ off the price, and it pays $b > c_w$ for each week that an order is late.
          Write $a = \mu - \Lambda$.
        (a) Derive the expected cost $C(w)$ of an order.
        (b) Derive the best quote, and the share of orders that are then late.
        (c) Evaluate both for $\Lambda = @lam$, $\mu = @mu$, $c_w = @cw$ and $b = @b$.
      solution: |
        (a) [4] The expected lateness is the area under the tail beyond $w$:
          $$C(w) = c_ww + b\int_w^\infty e^{-at}\,dt = c_ww + \frac{b}{a}e^{-aw}$$
        (b) [4] This is convex, and $$C'\left(\frac{\ln(b/c_w)}{a}\right) = 0$$ A share $c_w/b$ is
          late, as for a newsvendor.
        (c) [2] The quote is @!w weeks, and a share @!late is late.

    - number: 3
      title: Stock or speed?
      kind: decision
      ranges:
        lam: [6, 12, 2]
        spare: [1, 3, 1]
        N: [2, 4, 1]
        beta: [0.02, 0.05, 0.01]
        h: [10, 30, 5]
        k: [20, 80, 10]
        w: [0.5, 1, 0.25]
      values: |
        mu = lam + spare
        rho = lam / N / (spare + lam / N)
        real = (log(beta) + spare * w) / log(rho)
        S = ceil(real)
        stock = h * N * (S - lam / N * (1 - rho**S) / spare)
        rate = lam - log(beta) / w
        speed = k * (rate - mu)
        pick = "stock" if stock < speed else "speed"
      require: real > 0.1 and 0.03 < S - real < 0.97 and abs(stock / speed - 1) > 0.03
      text: |
        Take $\Lambda = @lam$, $\mu = @mu$, $N = @N$ and $\beta = @beta$. The factory holds no
          stock, and must cut its quote to $w = @w$ weeks. A unit on hand costs @h pounds a week.
          Each unit added to $\mu$ costs @k a week, and any fraction can be bought.
        (a) What would it cost to do so by stock alone?
        (b) What would it cost by speed alone? Which is cheaper?
      solution: |
        (a) [3] $\hat\rho = @rho$, so $S$ must be at least @real, that is, @!S.
        (a) [3] The stock on hand costs @!stock pounds a week.
        (b) [4] The rate must be $\Lambda + \ln(1/\beta)/w = @rate$, which costs @!speed. Choose
          @!pick.

- chapter: 34
  page: wong-eyers/03-which-system-wins
  setting: >-
    A firm serves all of its $\Lambda$ Poisson customers a week, from one server with
    exponential times and rate $\mu$. It misses its quote $w$ for a share $\beta$ of orders;
    let $L = \ln(1/\beta)$. With $N$ variants it can charge $r - c_ww - c_x/(2N)$. A variant
    costs $K$ a week, and a unit on hand $h$. A custom manufacturer has no variants, misfit or
    stock. Every unit costs $c$ to make.
  formulas:
    - >-
      With a base stock $S$ of each variant, and
      $\hat\rho = (\Lambda/N)/(\mu - \Lambda + \Lambda/N)$, the quote is
      $\max(0, (L + S\ln\hat\rho)/(\mu - \Lambda))$. A variant's mean stock is
      $S - \hat\rho(1 - \hat\rho^S)/(1 - \hat\rho)$.
  problems:
    - number: 1
      title: Two profits
      kind: computation
      ranges:
        lam: [4, 8, 1]
        spare: [2, 4, 1]
        N: [3, 5, 1]
        S: [1, 2, 1]
        cw: [20, 50, 10]
        cx: [80, 160, 20]
        K: [10, 20, 5]
        h: [5, 15, 5]
      values: |
        mu = lam + spare
        rho = lam / N / (spare + lam / N)
        w0 = log(50) / spare
        custom = lam * (400 - cw * w0)
        w = max(0, w0 + S * log(rho) / spare)
        held = N * (S - rho * (1 - rho**S) / (1 - rho))
        stock = lam * (400 - cw * w - cx / (2 * N)) - h * held - K * N
      text: |
        Take $\Lambda = @lam$, $\mu = @mu$, $\beta = 0.02$, $r = 500$, $c = 100$, $c_w = @cw$,
          $c_x = @cx$, $K = @K$ and $h = @h$.
        (a) Find the custom manufacturer's weekly profit.
        (b) Find the profit from making to stock, with $N = @N$ and $S = @S$.
      solution: |
        (a) [3] It quotes @w0 weeks, and earns @!custom pounds.
        (b) [4] With $\hat\rho = @rho$, the quote is @w, and @held units are on hand in all.
        (b) [3] After the discounts, the stock and the variants, it earns @!stock.

    - number: 2
      title: The custom manufacturer's capacity
      kind: derivation
      ranges:
        lam: [4, 10, 1]
        cw: [20, 50, 10]
        k: [10, 40, 10]
      values: |
        mu = lam + sqrt(lam * cw * log(50) / k)
        each = k + 2 * sqrt(k * cw * log(50) / lam)
      model: |
        given 0 < \Lambda < \mu, c_w > 0, L > 0, k > 0
        define C(\mu) = \Lambda c_w\frac{L}{\mu - \Lambda} + k\mu
        define \mu^* = \Lambda + \sqrt{\Lambda c_wL/k}
      text: |
        The custom manufacturer can choose its rate $\mu$, at a cost of $k\mu$ a week.
        (a) Write what waiting and capacity cost it a week, $C(\mu)$, and derive the best rate.
        (b) Derive that cost per customer. Does it rise or fall with the size of the market?
        (c) Evaluate both for $\Lambda = @lam$, $c_w = @cw$, $k = @k$ and $\beta = 0.02$.
      solution: |
        (a) [5] $C(\mu) = \Lambda c_wL/(\mu - \Lambda) + k\mu$ is convex, and
          $$C'\left(\Lambda + \sqrt{\Lambda c_wL/k}\right) = 0$$
        (b) [3] It falls: $$\frac{C(\mu^*)}{\Lambda} = k + 2\sqrt{\frac{kc_wL}{\Lambda}}$$
        (c) [2] The rate is @!mu, and the cost @!each pounds a customer.

    - number: 3
      title: How impatient is too impatient?
      kind: decision
      ranges:
        lam: [4, 8, 1]
        spare: [2, 4, 1]
        N: [3, 5, 1]
        cx: [80, 160, 20]
        K: [10, 20, 5]
        h: [5, 15, 5]
        cw: [30, 130, 10]
      values: |
        mu = lam + spare
        rho = lam / N / (spare + lam / N)
        cut = -log(rho) / spare
        cost = lam * cx / (2 * N) + K * N + h * N * (1 - rho)
        tie = cost / (lam * cut)
        pick = "make to stock" if cw > tie else "make to measure"
      require: abs(cw / tie - 1) > 0.03
      text: |
        Take $\Lambda = @lam$, $\mu = @mu$, $\beta = 0.02$, $c_x = @cx$, $K = @K$ and $h = @h$. The
          firm can make to measure, or else stock one unit of each of $N = @N$ variants.
        (a) By how much does the stock shorten the quote? What do misfit, variants and stock cost a
          week?
        (b) At what $c_w$ do the two systems tie? Which wins at $c_w = @cw$?
        (c) Would a stricter promise change that, with the base stock held at 1?
      solution: |
        (a) [2] With $\hat\rho = @rho$, the quote falls by @!cut weeks.
        (a) [3] $\Lambda c_x/(2N) + KN + hN(1 - \hat\rho) = @!cost$ pounds.
        (b) [3] They tie when $\Lambda c_w$ times the cut equals that cost, at @!tie. So @!pick.
        (c) [2] No. It lengthens both quotes by the same amount.

- chapter: 35
  page: wong-eyers/04-a-fair-chance-for-printing
  setting: >-
    A custom manufacturer prints to order, in exponential times with rate $\nu$. If it takes
    $\lambda$ Poisson orders a week, it quotes $L/(\nu - \lambda)$ weeks, where $L$ measures
    how strict its promise is. Each week of the quote takes $c_w$ off the price. An instant
    print would earn a margin of $m$. The market has $\Lambda$ customers a week.
  formulas:
    - >-
      The custom manufacturer's weekly profit is $Z(\lambda) = \lambda(m - c_wL/(\nu - \lambda))$.
  problems:
    - number: 1
      title: Turning orders away
      kind: computation
      ranges:
        lam: [5, 8, 1]
        spare: [0.5, 1, 0.25]
        m: [200, 400, 50]
        cw: [20, 40, 5]
        L: [3, 4, 0.5]
      values: |
        nu = lam + spare
        full = lam * (m - cw * L / spare)
        rate = nu - sqrt(nu * cw * L / m)
        best = (sqrt(m * nu) - sqrt(cw * L)) ** 2
        quote = L / (nu - rate)
      require: rate < lam - 0.2 and full > 0
      text: |
        Take $\Lambda = @lam$, $\nu = @nu$, $m = @m$, $c_w = @cw$ and $L = @L$.
        (a) Find the profit if the firm serves everyone.
        (b) How many orders should it take? Find its quote and its profit then.
      solution: |
        (a) [3] $Z(\Lambda) = @!full$ pounds.
        (b) [4] The slope $m - \nu c_wL/(\nu - \lambda)^2$ is zero at $\lambda = @!rate$, which is
          below $\Lambda$.
        (b) [3] It quotes @!quote weeks, and earns @!best.

    - number: 2
      title: The smallest shop that pays
      kind: derivation
      ranges:
        m: [200, 400, 50]
        cw: [20, 40, 5]
        L: [3, 4, 0.5]
        k: [50, 150, 25]
      values: |
        nu = cw * L / (sqrt(m) - sqrt(k)) ** 2
      model: |
        given M > 0, K > 0, K < M, W > 0, x > W/M
        real y
        define Z(y) = y\left(M^2 - \frac{W^2}{x^2 - y}\right)
      text: |
        The market is larger than the shop can serve, so it takes the best number of orders. Its
          printer costs $k\nu$ a week, with $k < m$. To clear the roots, write $m = M^2$, $k = K^2$,
          $c_wL = W^2$ and $\nu = x^2$, and assume that $x > W/M$.
        (a) Derive the best number of orders, and the profit before the printer's cost.
        (b) Derive the least rate at which the shop breaks even.
        (c) Evaluate it for $m = @m$, $c_w = @cw$, $L = @L$ and $k = @k$.
      solution: |
        (a) [3] Profit is concave in the orders, and $$Z'\left(x^2 - \frac{xW}{M}\right) = 0$$
        (a) [2] $$Z\left(x^2 - \frac{xW}{M}\right) = (Mx - W)^2$$
        (b) [3] $$(Mx - W)^2 \ge K^2x^2 \iff x \ge \frac{W}{M - K}$$ So
          $\nu = c_wL/(\sqrt m - \sqrt k)^2$.
        (c) [2] $\nu = @!nu$.

    - number: 3
      title: Two offers from a vendor
      kind: decision
      ranges:
        lam: [4, 6, 1]
        R: [180, 260, 20]
        cw: [20, 30, 5]
        L: [3, 4, 0.5]
        s1: [3, 4, 1]
        d1: [2, 10, 2]
        s2: [7, 10, 1]
        d2: [20, 36, 4]
      values: |
        n1 = lam + s1
        n2 = lam + s2
        b1 = R / lam - cw * L / s1
        b2 = R / lam - cw * L / s2
        top = R / lam
        plans = sorted([(0, "neither"), (b1 - d1, "the slow printer"), (b2 - d2, "the fast printer")])
        pick = plans[2][1]
      require: plans[2][0] - plans[1][0] > 0.3
      text: |
        A firm serves all of its $\Lambda = @lam$ customers from a line of variants. Waiting, stock
          and limited variety cost it @R pounds a week. Take $c_w = @cw$ and $L = @L$. It could make
          to measure instead, on a printer with $\nu = @n1$ at @d1 pounds more a unit, or on one
          with $\nu = @n2$ at @d2 more.
        (a) Find the break-even premium for each printer.
        (b) Which should it take, if either? What premium could no speed justify?
      solution: |
        (a) [6] It is the present loss per sale, less $c_wL/(\nu - \Lambda)$: @!b1 and @!b2 pounds.
        (b) [2] Compare each with its premium, and take @!pick.
        (b) [2] Even an instant printer saves only @!top a unit.

    - number: 4
      title: A product that should fit
      kind: project
      text: |
        Choose a product that is sold in sizes and could be printed to measure, such as insoles or
          bicycle grips. Find its prices and delivery times in both forms. Use
          `amops.customization`, and write three pages.
        (a) Estimate the costs of misfit and of waiting from what sellers charge for a custom fit
          and for fast delivery. Give a range for each.
        (b) Compare making to stock, postponement and making to measure, each at its best, and map
          the winner over your ranges.
        (c) Write a specification for a vendor: the speeds and unit costs at which printing would
          win. Say how it depends on the promise.
      solution: |
        (a) [6] Sources are cited, the units agree with the model's, and the reasoning from prices
          to costs is stated.
        (b) [7] The systems have comparable capacities, or the difference is named. The map is
          explained by the losses from waiting, stock and misfit.
        (c) [7] The break-even premium is given as a function of speed, with its ceiling, for at
          least two late probabilities.
