- chapter: 36
  page: lacroix/01-the-customers
  setting: >-
    Customers' ideal shapes are uniform on a line of length 1. In a given period, a perfect fit
    is worth $W$ to a customer, and a shape at distance $y$ from her ideal is worth
    $W - \omega\lambda y$. Molding offers $n$ evenly spaced variants, and printing fits
    exactly. She orders in the first period in which the product is worth its price, and then
    leaves the market.
  formulas:
    - >-
      At the price $p \le W$, a share $\min(1, 2n(W - p)/(\omega\lambda))$ is willing to buy a
      molded product. New orders are the rise in the running maximum of the willing share.
  problems:
    - number: 1
      title: Three periods
      kind: computation
      ranges:
        w1: [12, 14, 1]
        w2: [16, 18, 1]
        w3: [13, 15, 1]
        p1: [10, 11, 0.5]
        p2: [12, 14, 1]
        p3: [10, 12, 1]
        k: [40, 60, 10]
        n: [3, 5, 1]
      values: |
        a1 = 2 * n * (w1 - p1) / k
        a2 = 2 * n * (w2 - p2) / k
        d2 = a2 - a1
        d3 = 1 - a2
        revenue = p1 * a1 + p2 * d2 + p3 * d3
      require: a1 < a2 < 1
      text: |
        For one group of customers, $W$ is @w1, @w2 and @w3 in three periods, and
          $\omega\lambda = @k$. The firm molds @n variants in the first two periods, and prints in
          the third. Its prices are @p1, @p2 and @p3.
        (a) What share of the group orders in each period?
        (b) Find the revenue per head.
      solution: |
        (a) [4] The willing shares under molding are @!a1 and @a2.
        (a) [4] Those willing in period 1 have left, so period 2 gets @!d2. A print suits all the
          rest, @!d3.
        (b) [2] It is @!revenue dollars.

    - number: 2
      title: Mold, and then print the rest
      kind: derivation
      ranges:
        W: [16, 22, 1]
        k: [60, 100, 10]
        n: [2, 4, 1]
        cm: [2, 4, 1]
        ca: [8, 12, 1]
      values: |
        p = W - (ca - cm) / 2
        share = n * (ca - cm) / k
      model: |
        given n \ge 1, k > 0, 0 < c_M < c_A < W, p > 0
        define a(p) = \frac{2n(W - p)}{k}
        define P(p) = a(p)(p - c_M) + (1 - a(p))(W - c_A)
      text: |
        A group has the same $W$ in two periods. The firm molds in the first, at a unit cost $c_M$
          and a price $p$. In the second it prints, at a unit cost $c_A > c_M$, and charges
          $W > c_A$. Write $k = \omega\lambda$, and suppose that some of the group are left for the
          second period.
        (a) Derive the profit per head, $P(p)$.
        (b) Derive the best $p$. Is it above or below the best price with no second period?
        (c) Find it, and the share molded, for $W = @W$, $k = @k$, $n = @n$, $c_M = @cm$ and
          $c_A = @ca$.
      solution: |
        (a) [3] A molded sale replaces a printed one, so
          $$P(p) = W - c_A + \frac{2n(W - p)}{k}(p - c_M - W + c_A)$$
        (b) [3] $$P'(p) = 0 \iff p = W - \frac{c_A - c_M}{2}$$
        (b) [2] It is above, since a customer who refuses is no longer lost:
          $$W - \frac{c_A - c_M}{2} > \frac{W + c_M}{2}$$
        (c) [2] The price is @!p, and a share @!share is molded.

    - number: 3
      title: More variants at a fixed price
      kind: decision
      ranges:
        gap: [2, 4, 0.5]
        p: [12, 16, 1]
        k: [30, 50, 5]
        cb: [2, 4, 1]
        delta: [0.1, 0.3, 0.05]
        ca: [6, 10, 1]
      values: |
        W = p + gap
        profit = lambda n: min(1, 2 * n * gap / k) * (p - cb * (1 + (n - 1) * delta))
        full = k / (2 * gap)
        n = max(range(1, 16), key=profit)
        best = profit(n)
        printed = p - ca
        pick = "mold" if best > printed else "print"
      require: abs(n - full) < 1 and best - max(profit(n - 1), profit(n + 1)) > 0.02 and abs(best - printed) > 0.1
      text: |
        In one period, a group has $W = @W$ and $\omega\lambda = @k$. The price is fixed at @p. With
          $n$ variants, a molded unit costs $@cb(1 + @delta(n - 1))$ dollars. A printed one costs
          @ca.
        (a) How many variants would it take for everyone to be willing? Why is it never worth going
          further than the next whole number?
        (b) Find the best whole number, and its profit per head. Should the firm mold or print?
      solution: |
        (a) [4] It takes $\omega\lambda/(2(W - p)) = @!full$. Beyond that a variant wins nobody, and
          raises the cost of every unit.
        (b) [4] Profit is the willing share times the margin. It is greatest with @!n variants, at
          @!best dollars.
        (b) [2] Printing sells to all and earns @printed, so @!pick.

- chapter: 37
  page: lacroix/02-when-to-print
  setting: >-
    In one period, demand for a printed product at the price $p$ is $B(\omega - p)$, where $B$
    measures how busy the period is. A molded product fits worse, so its demand is
    $B(\omega - m - p)$. Their unit costs are $c_A$ and $c_M$. The firm uses one technology in
    a period, and holds no stock.
  formulas:
    - >-
      With demand $B(v - p)$ and unit cost $c$, the best price is $(v + c)/2$, and earns
      $B(v - c)^2/4$. A capacity $K$ is just filled at the price $v - K/B$.
  problems:
    - number: 1
      title: A quiet period and a busy one
      kind: computation
      ranges:
        w: [18, 24, 2]
        m: [3, 5, 1]
        ca: [4, 5, 0.5]
        cm: [2, 3, 0.5]
        b1: [2, 4, 1]
        b2: [20, 40, 10]
        K: [40, 60, 10]
      values: |
        def plan(B, v, c, most):
            p = max((v + c) / 2, v - most / B)
            return p, (p - c) * B * (v - p)
        quiet = plan(b1, w, ca, K)[1]
        q2 = plan(b1, w - m, cm, 1e9)[1]
        price, busy = plan(b2, w, ca, K)
        molded = plan(b2, w - m, cm, 1e9)[1]
      require: quiet > q2 and molded > busy and b1 * (w - ca) / 2 < K
      text: |
        Take $\omega = @w$, $m = @m$, $c_A = @ca$ and $c_M = @cm$. The printers can make @K units a
          period, and molding has no limit.
        (a) Find each technology's best profit when $B = @b1$.
        (b) Find the printers' best price and profit when $B = @b2$, and molding's profit.
      solution: |
        (a) [4] Capacity does not bind. Printing earns @!quiet dollars, and molding @!q2.
        (b) [4] Demand at $(\omega + c_A)/2$ would exceed the capacity. So the price rises to
          @!price, and earns @!busy.
        (b) [2] Molding earns @!molded, and wins the busy period.

    - number: 2
      title: One price for two periods
      kind: derivation
      ranges:
        b1: [2, 6, 1]
        b2: [10, 30, 5]
        w1: [20, 26, 2]
        w2: [12, 16, 2]
      values: |
        loss = b1 * b2 * (w1 - w2) ** 2 / (4 * (b1 + b2))
      require: (b1 * w1 + b2 * w2) / (b1 + b2) + 4 < 2 * w2
      model: |
        given B_1 > 0, B_2 > 0, 0 < c < \omega_2 < \omega_1, p > 0
        define P(p) = (p - c)(B_1(\omega_1 - p) + B_2(\omega_2 - p))
        define v = \frac{B_1\omega_1 + B_2\omega_2}{B_1 + B_2}
      text: |
        The firm prints in two periods, at the unit cost $c$ and with ample capacity. Period $i$ has
          its own customers, with $B_i$ and $\omega_i$. It must charge one price, at which both
          periods have some demand.
        (a) Derive the best price.
        (b) Derive what the firm loses against a price for each period. When is that nothing?
        (c) Evaluate the loss for $B_1 = @b1$, $B_2 = @b2$, $\omega_1 = @w1$, $\omega_2 = @w2$ and
          $c = 4$.
      solution: |
        (a) [4] Let $v$ be the mean of the $\omega_i$, weighted by the $B_i$. The total profit $P$
          has $$P'(p) = 0 \iff p = \frac{v + c}{2}$$
        (b) [3]
          $$\frac{B_1(\omega_1 - c)^2 + B_2(\omega_2 - c)^2}{4} - P\left(\frac{v + c}{2}\right) = \frac{B_1B_2(\omega_1 - \omega_2)^2}{4(B_1 + B_2)}$$
        (b) [1] It is nothing if $\omega_1 = \omega_2$. A busier period alone needs no other price.
        (c) [2] It is @!loss dollars.

    - number: 3
      title: Is the mold worth making?
      kind: decision
      ranges:
        a1: [30, 50, 5]
        a2: [50, 70, 5]
        a3: [50, 70, 5]
        a4: [25, 45, 5]
        m1: [15, 40, 5]
        m2: [80, 130, 10]
        m3: [70, 110, 10]
        m4: [20, 55, 5]
        F: [40, 110, 10]
      values: |
        g1, g2, g3, g4 = m1 - a1, m2 - a2, m3 - a3, m4 - a4
        last = 4 if g4 > 0 else 3
        most = g2 + g3 + max(g4, 0)
        pick = "make the mold" if most > F else "print throughout"
      require: g1 < 0 and g3 > 0 and g4 != 0 and most != F
      text: |
        Over four periods, printing would earn @a1, @a2, @a3 and @a4 thousand dollars at its best
          prices. Molding would earn @m1, @m2, @m3 and @m4. The periods have separate customers. The
          firm may mold in one unbroken stretch, and prints otherwise. The mold costs @F thousand.
        (a) Find the best stretch, and the most that the firm should pay for the mold. What should
          it do?
        (b) If customers who refuse one period's price could buy in the next, why could you no
          longer add up these numbers?
      solution: |
        (a) [3] Molding's gains over printing are @g1, @g2, @g3 and @g4.
        (a) [4] The best stretch runs from period 2 to period @!last, and gains @!most. So @!pick.
        (b) [3] A period's demand would depend on the earlier prices and technologies, so they would
          have to be chosen together.

- chapter: 38
  page: lacroix/03-capacity-and-stock
  setting: >-
    A plant can make $K$ units a period, at $c$ each. Demand is known, and the shelf starts
    empty. A unit costs $h$ for each period that it is carried over. A sale brings $p$, and a
    lost sale costs a penalty $s$.
  formulas:
    - >-
      Water filling: working backward from zero, a period's least opening stock is
      $\max(0, D - K + Y)$, where $Y$ is the next period's.
  problems:
    - number: 1
      title: Water filling
      kind: computation
      ranges:
        d1: [10, 30, 5]
        d2: [30, 50, 5]
        d3: [70, 90, 5]
        d4: [60, 75, 5]
        K: [55, 65, 5]
        h: [0.5, 2, 0.5]
      values: |
        y4 = max(0, d4 - K)
        y3 = max(0, d3 - K + y4)
        y2 = max(0, d2 - K + y3)
        q1 = d1 + y2
        q2 = d2 + y3 - y2
        q3 = d3 + y4 - y3
        q4 = d4 - y4
        cost = h * (y2 + y3 + y4)
      require: y2 > 0 and y4 > 0 and q1 <= K
      text: |
        Demand in four periods is @d1, @d2, @d3 and @d4, with $K = @K$ and $h = @h$.
        (a) Find the schedule that fills every order with the least stock.
        (b) Find its holding cost.
      solution: |
        (a) [4] Backward, periods 4, 3 and 2 must open with @y4, @y3 and @y2 units.
        (a) [3] So the plant makes @!q1, @!q2, @!q3 and @!q4.
        (b) [3] Those stocks cost @!cost dollars.

    - number: 2
      title: The plant for one peak
      kind: derivation
      ranges:
        D: [600, 1200, 100]
        h: [0.5, 2, 0.5]
        k: [8, 32, 8]
      values: |
        K = D * sqrt(h / (2 * k))
        n = D / K
      model: |
        given D > 0, h > 0, k > 0, K > 0
        define C(K) = kK + hK\frac{(D/K)(D/K - 1)}{2}
      text: |
        All of a demand $D$ falls in one period, with as many empty periods before it as are needed.
          A unit of capacity costs $k$, once. The plant works flat out for $n = D/K$ periods, ending
          with the peak. Cost the stock as if $n$ were whole, and then treat it as real.
        (a) Derive the cost $C(K)$ of capacity and stock.
        (b) Derive the best capacity. Does the length of the build-up depend on $D$?
        (c) Find $K$ and $n$ for $D = @D$, $h = @h$ and $k = @k$.
      solution: |
        (a) [4] The batches wait $0, 1, \dots, n - 1$ periods, so
          $$C(K) = kK + \frac{hD^2}{2K} - \frac{hD}{2}$$
        (b) [4] This is convex, and $$C'\left(D\sqrt{\frac{h}{2k}}\right) = 0$$ So
          $n = \sqrt{2k/h}$, whatever $D$ is.
        (c) [2] $K = @!K$ and $n = @!n$.

    - number: 3
      title: Stock, print or refuse?
      kind: decision
      ranges:
        K: [40, 60, 10]
        extra: [3, 4, 1]
        p: [9, 12, 1]
        c: [2, 4, 1]
        h: [1.5, 3, 0.5]
        ca: [6, 9, 0.5]
      values: |
        D = K * (extra + 1)
        ahead = min(extra, floor((ca - c) / h))
        molded = K * (ahead + 1)
        printed = D - molded
        saving = K * sum([max(0, c + h * a - ca) for a in range(1, extra + 1)])
      require: 1 <= ahead < extra and (ca - c) % h != 0 and ca < p
      text: |
        Demand is @D in period 6, and zero in the others. Take $K = @K$, $c = @c$, $h = @h$,
          $p = @p$ and $s = 0$. In period 6 a service bureau can print any number of units, at @ca
          dollars each.
        (a) How many units should be molded, and how many printed?
        (b) What does that save over filling every order by water filling?
        (c) With no bureau, when would it be right to refuse some orders?
      solution: |
        (a) [3] A unit molded $a$ periods early costs $c + ha$. That is below @ca up to
          $a = @ahead$.
        (a) [2] So mold @!molded units, and print @!printed.
        (b) [3] The earlier batches are replaced by prints, which saves @!saving dollars.
        (c) [2] When the earliest batch costs more than it brings: $c + ha > p + s$.

- chapter: 39
  page: lacroix/04-a-finite-market
  setting: >-
    Each of $N$ customers decides independently whether to order in a given period. A production
    line fills orders up to its capacity, and loses the rest.
  formulas:
    - >-
      If each orders with chance $x$, the orders have the mean $Nx$ and the variance $Nx(1 - x)$.
      A normal demand with deviation $\sigma$ exceeds its mean by $\sigma/\sqrt{2\pi}$ on
      average, counting a shortfall as 0.
  problems:
    - number: 1
      title: A very small market
      kind: computation
      ranges:
        N: [4, 8, 1]
        x: [0.2, 0.4, 0.05]
        m: [10, 30, 5]
      values: |
        p0 = (1 - x) ** N
        p1 = N * x * (1 - x) ** (N - 1)
        sold = 2 - 2 * p0 - p1
        smooth = m * min(N * x, 2)
        true = m * sold
      text: |
        There are @N customers, and each orders with chance @x. The line can make 2 units, and each
          sale earns @m dollars.
        (a) What profit does a model predict that replaces demand by its mean?
        (b) Find the true expected profit. Why does the first model never predict less?
      solution: |
        (a) [2] The lesser of the mean and the capacity earns @!smooth dollars.
        (b) [5] No order has the chance @p0, and one has @p1. So expected sales are @sold, and earn
          @!true.
        (b) [3] Sales are concave in demand: a good period is capped, and can't make up for a bad
          one.

    - number: 2
      title: How many customers are enough?
      kind: derivation
      ranges:
        x: [0.05, 0.25, 0.05]
        t: [0.05, 0.2, 0.05]
        risk: [0.05, 0.1, 0.05]
      values: |
        N = (1 - x) / (x * t**2 * risk)
      model: |
        given N > 0, 0 < x < 1, t > 0, \delta > 0
        define P = \frac{Nx(1 - x)}{(tNx)^2}
      text: |
        Each customer orders with chance $x$. A planner wants the orders to be within a share $t$ of
          their mean, except with probability $\delta$. Chebyshev's inequality says that an error of
          at least $a$ has a chance of at most the variance over $a^2$.
        (a) Derive that bound $P$ on the chance of a miss.
        (b) Derive a size of market that is enough. What happens to it if the orders are split among
          $n$ variants, and each must be as accurate?
        (c) Evaluate it for $x = @x$, $t = @t$ and $\delta = @risk$.
      solution: |
        (a) [4] With $a = tNx$, $$P = \frac{1 - x}{Nxt^2}$$
        (b) [2] $$P \le \delta \iff N \ge \frac{1 - x}{xt^2\delta}$$
        (b) [2] Each variant has the chance $x/n$, so it takes a little more than $n$ times as many.
        (c) [2] $N = @!N$.

    - number: 3
      title: Separate lines or one flexible line?
      kind: decision
      ranges:
        D: [200, 800, 100]
        n: [4, 9, 1]
        m: [10, 20, 2]
        extra: [0.2, 0.8, 0.1]
      values: |
        apart = sqrt(n * D / (2 * pi))
        pooled = sqrt(D / (2 * pi))
        most = m * (apart - pooled) / (D - pooled)
        pick = "the flexible line" if extra < most else "the separate lines"
      require: abs(extra / most - 1) > 0.05
      text: |
        A period's orders average @D, split evenly and independently among @n variants. Treat each
          variant's orders as normal, with a variance equal to their mean. Each variant has a line
          whose capacity is its mean demand, and a sale earns @m dollars. One flexible line with the
          same total capacity would cost @extra dollars more for each unit sold.
        (a) Find the expected lost sales under each arrangement.
        (b) Which is better? What extra cost per unit could the flexible line bear?
        (c) What happens to that amount as the market grows?
      solution: |
        (a) [5] Each separate line has $\sigma = \sqrt{@D/@n}$, so together they lose @!apart. The
          flexible line loses @!pooled.
        (b) [3] The margin on the sales rescued, spread over all its sales, is @!most dollars.
          Choose @!pick.
        (c) [2] It falls like one over the square root of demand. In an endless market, pooling is
          worth nothing.

    - number: 4
      title: From launch to sunset
      kind: project
      text: |
        A firm is about to launch a product that it can print or mold. Start from this part's market
          and plant in `amops.life_cycle`, and change them to tell a story of your own: who buys
          early, and how much they mind a poor fit. Write three pages.
        (a) Find the best switching times, variants and prices. Compare the plan with printing
          throughout and with molding throughout.
        (b) The Bass coefficients are uncertain before a launch. Evaluate your plan when word of
          mouth is a third weaker, and a third stronger.
        (c) Simulate the plan in markets of 1,000 and 100,000 customers. What would you change for
          the small one?
      solution: |
        (a) [7] Each rival plan has its own best prices, and the order of technologies is explained
          by capacity, fit and unit cost.
        (b) [6] The plan is held fixed, and its profit is compared with that of the best plan in
          hindsight.
        (c) [7] Several samples give a mean and an error. The gap from the endless market is traced
          to lost sales on the separate lines.
