- chapter: 25
  page: rajaei/01-customers-who-see-the-queue
  setting: >-
    Customers reach a store as a Poisson process, $\lambda$ an hour, and see the line at its one
    printer. A print takes an exponential time with rate $\mu$, and never fails. A customer
    would pay at most $\bar p$ for an instant print, and loses $c_w$ for each hour until hers
    is done. If printing is worse than that, she buys from the shelf. The store gains
    $p - p_0$ when a print at the price $p$ replaces a shelf sale.
  formulas:
    - >-
      Each place in the line costs a customer $\epsilon = c_w/\mu$. An M/M/1 queue with room for
      $K$ is full for a share $B_K = \rho^K/(1 + \rho + \dots + \rho^K)$ of the time, where
      $\rho = \lambda/\mu$.
  problems:
    - number: 1
      title: The tip of a tooth
      kind: computation
      ranges:
        lam: [3, 6, 1]
        mu: [4, 8, 2]
        cw: [6, 12, 2]
        top: [22, 26, 1]
        p: [16, 20, 0.5]
        p0: [8, 12, 1]
      values: |
        eps = cw / mu
        K = floor((top - p) / eps)
        rho = lam / mu
        B = rho**K / sum([rho**n for n in range(K + 1)])
        gain = lam * (1 - B) * (p - p0)
        tip = top - K * eps
      require: 2 <= K <= 4 and 0.1 < (top - p) / eps - K < 0.95
      text: |
        Take $\lambda = @lam$, $\mu = @mu$, $c_w = @cw$, $\bar p = @top$ and $p_0 = @p0$. The price
          is @p.
        (a) Find the cut-off, the share who balk, and the store's hourly gain from printing.
        (b) How high can the price go without losing a customer?
      solution: |
        (a) [3] A place costs @eps dollars, so customers join up to place $K = @!K$.
        (a) [4] With $\rho = @rho$, a share @!B balk, and the gain is @!gain dollars an hour.
        (b) [3] Up to the breakpoint $\bar p - K\epsilon = @!tip$.

    - number: 2
      title: When is a line worth having?
      kind: derivation
      ranges:
        lam: [2, 8, 1]
        mu: [4, 8, 2]
      values: |
        R = 3 + lam / mu + mu / lam
      model: |
        given \rho > 0, R > 0
        define G_1 = \left(1 - \frac{\rho}{1 + \rho}\right)(R - 1)
        define G_2 = \left(1 - \frac{\rho^2}{1 + \rho + \rho^2}\right)(R - 2)
      text: |
        Let $R = (\bar p - p_0)/\epsilon$. The store prices at a breakpoint, so with the cut-off $K$
          it gains $R - K$ places on each print.
        (a) Derive its gain per arriving customer, in places, with the cut-offs 1 and 2.
        (b) Derive the $R$ above which letting one customer wait is better. At what load is that $R$
          lowest?
        (c) Evaluate it for $\lambda = @lam$ and $\mu = @mu$.
      solution: |
        (a) [2] $$G_1 = \frac{R - 1}{1 + \rho}$$
        (a) [2] $$G_2 = \frac{(1 + \rho)(R - 2)}{1 + \rho + \rho^2}$$
        (b) [3] Cross-multiplying, $$G_2 > G_1 \iff R > 3 + \rho + \frac{1}{\rho}$$
        (b) [1] It is lowest at $\rho = 1$: $$3 + \rho + \frac{1}{\rho} \ge 5$$
        (c) [2] $R = @!R$.

    - number: 3
      title: Hide the line?
      kind: decision
      ranges:
        lam: [4, 8, 1]
        mu: [4, 6, 1]
        cw: [8, 12, 2]
        top: [20, 24, 1]
        p0: [8, 12, 1]
      values: |
        eps = cw / mu
        rho = lam / mu
        gain = lambda K: lam * (1 - rho**K / sum([rho**n for n in range(K + 1)])) * (top - p0 - K * eps)
        g1 = gain(1)
        g2 = gain(2)
        g3 = gain(3)
        seen = max(g1, g2, g3)
        rate = mu - sqrt(mu * cw / (top - p0))
        hidden = rate * (top - p0 - cw / (mu - rate))
        pick = "show the line" if seen > hidden else "hide the line"
      require: gain(4) < g3 and rate < lam and abs(seen - hidden) > 0.2
      text: |
        Take $\lambda = @lam$, $\mu = @mu$, $c_w = @cw$, $\bar p = @top$ and $p_0 = @p0$. The best
          cut-off is at most 3.
        (a) Find the store's best hourly gain.
        (b) The store could move the printer out of sight. Customers would then order at the rate
          $x \le \lambda$ at which the price plus the mean cost of waiting, $c_w/(\mu - x)$, equals
          $\bar p$. Find the best $x$, and its gain. Which is better?
      solution: |
        (a) [5] At the breakpoints, the cut-offs 1, 2 and 3 gain @g1, @g2 and @g3. The best is
          @!seen dollars.
        (b) [3] Maximize $x(\bar p - p_0 - c_w/(\mu - x))$. The slope is zero at
          $x = \mu - \sqrt{\mu c_w/(\bar p - p_0)} = @!rate$.
        (b) [2] That gains @!hidden, so @!pick.

- chapter: 26
  page: rajaei/02-logit-customers
  setting: >-
    Each of a store's $N$ customers a day takes either a shelf product or a print. With $C$
    printers and the price $p$, the share that prints is $q = 1/(1 + e^{p + w/C - \bar p})$.
    Here $\bar p$ is the price at which an instant print ties with the shelf, and $w/C$ is the
    expected cost of waiting. The store gains $m = p - p_0$ on each print, and a printer costs
    $k$ a day.
  formulas:
    - >-
      The logit share has $\partial q/\partial p = -q(1 - q)$. At the best price, $m = 1/(1 - q)$.
  problems:
    - number: 1
      title: Solving for the price
      kind: computation
      ranges:
        top: [14, 18, 0.5]
        p0: [9, 11, 0.5]
        w: [1, 3, 1]
        N: [100, 200, 20]
      values: |
        z = top - p0 - w / 2 - 1
        x = 2
        for step in range(60): x = x - (x + log(x) - z) / (1 + 1 / x)
        p = p0 + 1 + x
        q = x / (1 + x)
        gain = N * x
      require: z > 1.2
      text: |
        Take $N = @N$, $\bar p = @top$, $p_0 = @p0$, $w = @w$ and $C = 2$.
        (a) Write the condition for the best price as an equation in the odds $x = q/(1 - q)$, and
          solve it to two decimals by trial.
        (b) Find the price, the share that prints, and the daily gain before paying for the
          printers.
      solution: |
        (a) [3] $\ln x = \bar p - p - w/C$ and $m = 1 + x$, so $x + \ln x = @z$.
        (a) [3] The root is $x = @x$.
        (b) [4] The price is $p_0 + 1 + x = @!p$, the share is @!q, and the gain is $Nx = @!gain$
          dollars.

    - number: 2
      title: When waiting falls faster
      kind: derivation
      ranges:
        N: [100, 300, 50]
        q: [0.6, 0.9, 0.1]
        w: [2, 6, 1]
        k: [10, 30, 10]
      values: |
        C = (2 * N * q * w / k) ** (1 / 3)
      model: |
        given N > 0, 0 < q < 1, w > 0, k > 0, C > 0
        real a, p_0
        define P(C) = Nq\left(a - \frac{w}{C^2} - p_0\right) - kC
      text: |
        Suppose that the expected cost of waiting is $w/C^2$, in place of $w/C$. Treat $C$ as real.
          The store holds the share $q$ fixed, by keeping the price plus the cost of waiting at some
          level $a$.
        (a) Write the daily gain $P$ as a function of $C$.
        (b) Derive the best $C$. By what factor must demand grow to double it?
        (c) Evaluate it for $N = @N$, $q = @q$, $w = @w$ and $k = @k$.
      solution: |
        (a) [3] The price is $a - w/C^2$, so $$P(C) = Nq(a - p_0) - \frac{Nqw}{C^2} - kC$$
        (b) [5] This is concave, and $$P'(C) = 0 \iff C^3 = \frac{2Nqw}{k}$$ It takes eight times
          the demand.
        (c) [2] $C = @!C$.

    - number: 3
      title: One more printer, at a fixed price
      kind: decision
      ranges:
        top: [20, 22, 0.5]
        p: [18, 20, 0.5]
        p0: [10, 14, 1]
        w: [2, 4, 1]
        N: [60, 120, 20]
        k: [30, 70, 10]
      values: |
        share = lambda C: 1 / (1 + exp(p + w / C - top))
        q2 = share(2)
        q3 = share(3)
        fixed = N * (q3 - q2) * (p - p0) - k
        raised = N * q2 * w / 6 - k
        pick = "buy it" if fixed > 0 else "not buy it"
      require: abs(fixed) > 1
      text: |
        Take $N = @N$, $\bar p = @top$, $p_0 = @p0$, $w = @w$ and $k = @k$. The store has two
          printers, and its head office has fixed the price at @p.
        (a) What would a third printer add to the daily profit? Should the store buy it?
        (b) What would it add if the store could raise the price just enough to keep the share the
          same?
      solution: |
        (a) [4] The share rises from @q2 to @q3.
        (a) [3] After its cost, the printer adds @!fixed dollars, so the store should @!pick.
        (b) [3] The price rises by $w/2 - w/3$ on every print, so it adds @!raised.

- chapter: 27
  page: rajaei/03-customers-who-differ
  setting: >-
    A store's customers each take either a shelf product or a print. A share $\beta$ are
    enthusiasts, who would pay up to $p_h$ for an instant print. The others would pay up to
    $p_l < p_h$. The store gains $p - p_0$ when a print at the price $p$ replaces a shelf
    sale.
  formulas:
    - >-
      In a queue with one printer, the long-run chance of $n + 1$ customers is that of $n$, times
      the rate at which they join at $n$, over the print rate.
  problems:
    - number: 1
      title: Two cut-offs
      kind: computation
      ranges:
        lam: [4, 8, 1]
        mu: [4, 6, 1]
        beta: [0.3, 0.6, 0.1]
        p: [16, 19, 1]
        p0: [8, 12, 1]
      values: |
        cw = 2 * mu
        low = p + 3
        high = p + 7
        w1 = lam / mu
        w2 = w1 * beta * lam / mu
        w3 = w2 * beta * lam / mu
        total = 1 + w1 + w2 + w3
        share = (1 + beta * (w1 + w2)) / total
        gain = lam * share * (p - p0)
      text: |
        Customers come as a Poisson process, @lam an hour, and see the line at one printer. Its
          times are exponential, with rate @mu. Each hour until a customer's print is done costs her
          @cw dollars. Take $\beta = @beta$, $p_h = @high$, $p_l = @low$, $p_0 = @p0$ and $p = @p$.
        (a) Find each type's cut-off, and the long-run chance of an idle printer.
        (b) Find the share of customers who print, and the hourly gain.
      solution: |
        (a) [3] A place costs 2 dollars, so enthusiasts take up to place 3, and the others only
          place 1.
        (a) [3] The states 0 to 3 have the weights 1, @w1, @w2 and @w3. So the printer is idle with
          chance $1/@total$.
        (b) [4] All join in state 0, and enthusiasts in states 1 and 2. The share is @!share, and
          the gain @!gain dollars.

    - number: 2
      title: A whole range of customers
      kind: derivation
      ranges:
        a: [16, 20, 1]
        b: [28, 36, 2]
        p0: [8, 12, 1]
      values: |
        p = max(a, (b + p0) / 2)
        gain = (p - p0) * (b - p) / (b - a)
      model: |
        given 0 < p_0 < a < b, p > 0
        define G(p) = (p - p_0)\frac{b - p}{b - a}
      text: |
        In place of two types, let the most that a customer would pay be uniform between $a$ and
          $b$, with $a > p_0$. There is no wait, and no other randomness.
        (a) Derive the gain per customer $G(p)$, for $a \le p \le b$, and the price at which its
          slope is zero.
        (b) When is it best to sell to everyone?
        (c) Find the best price and gain for $a = @a$, $b = @b$ and $p_0 = @p0$.
      solution: |
        (a) [4] A share $(b - p)/(b - a)$ print, and $$G'(p) = 0 \iff p = \frac{b + p_0}{2}$$
        (b) [3] A price below $a$ wins nobody. The gain is concave, so $a$ is best when
          $$G'(a) \le 0 \iff a - p_0 \ge b - a$$
        (c) [3] The price is @!p, and the gain @!gain dollars.

    - number: 3
      title: A premium finish
      kind: decision
      ranges:
        beta: [0.3, 0.6, 0.1]
        high: [26, 32, 2]
        low: [18, 22, 1]
        p0: [8, 12, 1]
        vh: [6, 12, 2]
        vl: [1, 2, 1]
        c: [3, 6, 1]
      values: |
        every = low - p0
        few = beta * (high - p0)
        one = max(every, few)
        premium = low + vh
        menu = every + beta * (vh - c)
        only = beta * (high + vh - c - p0)
        pick = "offer both" if menu > max(one, only) else "sell only the finished print"
      require: vh > c and abs(menu - only) > 0.1 and max(menu, only) > one + 0.1 and low + vl - c - p0 < max(menu, only)
      text: |
        There is no wait. Take $\beta = @beta$, $p_h = @high$, $p_l = @low$ and $p_0 = @p0$. The
          store can't tell the types apart. A customer who is indifferent does as the store wishes.
        (a) Find the best gain per customer from a single price.
        (b) A hand finish costs the store @c dollars. It is worth @vh to an enthusiast, and @vl to
          the others. If the store sells plain prints to the others, what can it charge enthusiasts
          for a finished one?
        (c) Is that better than selling only finished prints, to enthusiasts alone?
      solution: |
        (a) [3] Selling to all gains @every, and to enthusiasts @few. The best is @!one dollars.
        (b) [4] An enthusiast can always take the plain print at @low, so the most is @!premium.
        (c) [3] Both together gain @!menu, and the finished print alone @!only. So @!pick.

- chapter: 28
  page: rajaei/04-printing-the-shortfall
  setting: >-
    A store stocks $y$ units once, at $c_s$ each, and sells them at $p_s$. A leftover costs a
    further $h$. A customer who finds the shelf empty may take a print. If she leaves instead,
    the store pays a penalty $l$. Her average worth to the store is $g$.
  formulas:
    - >-
      The best stock is the least $y$ with $F(y) \ge (p_s - c_s - g)/(p_s + h - g)$, where $F$ is
      the distribution function of demand. With no printer, $g = -l$.
  problems:
    - number: 1
      title: A smaller shelf
      kind: computation
      ranges:
        lam: [1.5, 3, 0.5]
        ps: [26, 34, 2]
        cs: [8, 12, 2]
        h: [2, 6, 2]
        l: [10, 20, 5]
        md: [14, 20, 2]
        B: [0.1, 0.3, 0.1]
      values: |
        g = (1 - B) * md - B * l
        t0 = (ps - cs + l) / (ps + h + l)
        t1 = (ps - cs - g) / (ps + h - g)
        F = [exp(-lam) * sum([lam**k / [1, 1, 2, 6, 24, 120, 720][k] for k in range(y + 1)]) for y in range(7)]
        f0, f1, f2, f3, f4 = F[:5]
        y0 = sum([f < t0 for f in F])
        y1 = sum([f < t1 for f in F])
      require: t1 > 0.05 and y0 < 5 and min(abs(f - t) for f in F for t in (t0, t1)) > 0.01
      text: |
        Demand is Poisson with mean @lam. Take $p_s = @ps$, $c_s = @cs$, $h = @h$ and $l = @l$. A
          print earns a margin of @md dollars, but a share @B of those who find the shelf empty also
          find the printer's line too long.
        (a) Find the best stock with no printer.
        (b) Find $g$, and the best stock with the printer.
      solution: |
        (a) [3] $F(0)$ to $F(4)$ are @f0, @f1, @f2, @f3 and @f4.
        (a) [3] The critical ratio is @t0, so stock @!y0.
        (b) [4] $g = (1 - @B) \times @md - @B \times @l = @!g$. The ratio falls to @t1, so stock
          @!y1.

    - number: 2
      title: The value of a fallback
      kind: derivation
      ranges:
        U: [40, 80, 10]
        ps: [26, 34, 2]
        cs: [8, 12, 2]
        l: [10, 20, 5]
        g: [4, 12, 2]
      values: |
        worth = U * cs**2 / 2 * (1 / (ps - g) - 1 / (ps + l))
      model: |
        given U > 0, c_s > 0, p_s > c_s, g < p_s - c_s, 0 < y < U
        define P(y) = p_s\left(y - \frac{y^2}{2U}\right) - c_sy + g\frac{(U - y)^2}{2U}
      text: |
        Demand is continuous, and uniform on $[0, U]$. Let $h = 0$ and $g < p_s - c_s$.
        (a) Write the expected profit $P(y)$, and derive the best stock.
        (b) Derive the best profit, as the margin on mean demand less a loss.
        (c) What is a printer worth that raises a shortage's value from $-@l$ to @g, if $U = @U$,
          $p_s = @ps$ and $c_s = @cs$?
      solution: |
        (a) [4] The expected shortage is $(U - y)^2/(2U)$. Profit is concave, and
          $$P'(y) = 0 \iff y = U\left(1 - \frac{c_s}{p_s - g}\right)$$
        (b) [4]
          $$P\left(U\left(1 - \frac{c_s}{p_s - g}\right)\right) = \frac{U(p_s - c_s)}{2} - \frac{Uc_s}{2}\left(1 - \frac{c_s}{p_s - g}\right)$$
        (c) [2] The difference is @!worth dollars.

    - number: 3
      title: Valuing a backup
      kind: decision
      ranges:
        U: [40, 80, 10]
        ps: [26, 34, 2]
        cs: [10, 14, 2]
        l: [10, 20, 5]
        g: [8, 14, 2]
        rent: [40, 200, 10]
      values: |
        y0 = U * (1 - cs / (ps + l))
        y1 = U * (1 - cs / (ps - g))
        same = (g + l) * (U - y0) ** 2 / (2 * U) - rent
        best = U * cs**2 / 2 * (1 / (ps - g) - 1 / (ps + l)) - rent
        pick = "rent it" if best > 0 else "not rent it"
      require: y1 > 1 and same < -1 and abs(best) > 1
      text: |
        Demand is continuous, and uniform on $[0, @U]$. Take $p_s = @ps$, $c_s = @cs$, $h = 0$ and
          $l = @l$. A printer would give $g = @g$, for a rent of @rent dollars. The manager values
          it by the shortages that the store has now.
        (a) Find the present stock, and the gain that the manager computes.
        (b) Find the true gain. What should the store do?
      solution: |
        (a) [2] The stock is @!y0.
        (a) [3] The expected shortage is $(U - y)^2/(2U)$, and each is worth $g + l$ more. After the
          rent, the gain is @!same dollars.
        (b) [5] With the printer the best stock falls to @!y1, and the gain is @!best. The store
          should @!pick.

- chapter: 29
  page: rajaei/05-four-ways-to-run-a-store
  setting: >-
    Customers reach a store as a Poisson process, $\lambda$ a day. When its shelf empties, it
    orders $y$ units, at $c_{sh}$ a delivery. The delivery takes an exponential time with rate
    $\nu$. A unit in stock costs $h$ a day, and earns $m_s$ when sold. A print earns $m_d$,
    and a printer makes $\mu$ a day and costs $c_{se}$. A lost customer costs a penalty $l$.
    The checkout is instant.
  formulas:
    - >-
      The shelf is empty for a share $s = (\lambda/\nu)/(y + \lambda/\nu)$ of the time, and
      otherwise holds $(y + 1)/2$ units on average.
    - >-
      With no room to wait, $C$ printers lose a share $B_C = aB_{C-1}/(C + aB_{C-1})$, where
      $a = \lambda/\mu$ and $B_0 = 1$.
  problems:
    - number: 1
      title: A day at the shelf
      kind: computation
      ranges:
        lam: [10, 20, 2]
        nu: [2, 4, 1]
        y: [15, 35, 5]
        ms: [10, 16, 2]
        l: [6, 14, 4]
        h: [1, 2, 0.5]
        ship: [10, 30, 10]
      values: |
        s = lam / nu / (y + lam / nu)
        orders = s * nu
        profit = (1 - s) * (lam * ms - h * (y + 1) / 2) - s * l * lam - orders * ship
      text: |
        The store has no printers. Take $\lambda = @lam$, $\nu = @nu$, $y = @y$, $m_s = @ms$,
          $l = @l$, $h = @h$ and $c_{sh} = @ship$.
        (a) What share of customers is lost, and how many deliveries come a day?
        (b) Find the daily profit.
      solution: |
        (a) [2] A cycle serves $y$ customers and loses $\lambda/\nu$, so $s = @!s$.
        (a) [3] Deliveries come at the rate $\nu$ while the shelf is empty: @!orders a day.
        (b) [5] Margin less holding while there is stock, less penalties and deliveries, is @!profit
          dollars.

    - number: 2
      title: Order one unit early
      kind: derivation
      ranges:
        lam: [6, 14, 2]
        nu: [2, 6, 1]
        y: [10, 30, 5]
      values: |
        lost = lam**2 / (nu * (lam + nu))
        s = lost / (y + lost)
      model: |
        given \lambda > 0, \nu > 0, y \ge 2
        define L = \frac{\lambda}{\lambda + \nu}\cdot\frac{\lambda}{\nu}
        define s = \frac{L}{y + L}
      text: |
        The store has no printers. It now orders its $y \ge 2$ units when one unit is left, and not
          when none is.
        (a) Derive the mean number $L$ of customers lost between one order and the next.
        (b) Derive the share $s$ of customers lost, and show that it is lower than before.
        (c) Evaluate it for $\lambda = @lam$, $\nu = @nu$ and $y = @y$.
      solution: |
        (a) [4] The last unit sells before the delivery with chance $\lambda/(\lambda + \nu)$. The
          delivery has no memory, so $\lambda/\nu$ are then lost:
          $$L = \frac{\lambda^2}{\nu(\lambda + \nu)}$$
        (b) [4] Each order serves $y$ customers, so
          $$s = \frac{\lambda^2}{y\nu(\lambda + \nu) + \lambda^2} < \frac{\lambda/\nu}{y + \lambda/\nu}$$
        (c) [2] $s = @!s$.

    - number: 3
      title: A store with no shelf
      kind: decision
      ranges:
        lam: [3, 6, 1]
        mu: [4, 6, 1]
        md: [10, 16, 2]
        l: [4, 10, 2]
        rent: [8, 16, 2]
      values: |
        a = lam / mu
        b1 = a / (1 + a)
        b2 = a * b1 / (2 + a * b1)
        b3 = a * b2 / (3 + a * b2)
        b4 = a * b3 / (4 + a * b3)
        p1, p2, p3, p4 = [lam * (md - B * (md + l)) - rent * C for C, B in enumerate([b1, b2, b3, b4], 1)]
        best = max(p1, p2, p3)
        n = [p1, p2, p3].index(best) + 1
        cover = ceil(a)
      require: p4 < p3 and best - sorted([p1, p2, p3])[1] > 0.2 and n > cover
      text: |
        The store only prints, and a customer who finds every printer busy is lost. Take
          $\lambda = @lam$, $\mu = @mu$, $m_d = @md$, $l = @l$ and $c_{se} = @rent$. There is space
          for three printers. The owner plans to buy @cover, the fewest that can match the mean
          demand.
        (a) Find the daily profit with one, two and three printers.
        (b) How many are best? What is wrong with the owner's rule?
      solution: |
        (a) [3] With $a = @a$, they lose the shares @b1, @b2 and @b3.
        (a) [4] The profit $\lambda((1 - B)m_d - Bl) - c_{se}C$ is @!p1, @!p2 and @!p3 dollars.
        (b) [3] Buy @!n. Customers come in clumps and won't wait, so a printer that is often idle
          can still pay.

- chapter: 30
  page: rajaei/06-second-choices
  setting: >-
    A store's customers prefer either a shelf product, with margin $m_s$, or a print, with
    margin $m_d$. A share $\beta_s$ of shelf customers accept a print when the shelf is empty.
    A share $\beta_d$ of print customers accept the shelf product when every printer is busy.
    A customer who leaves costs a penalty $l$. Arrivals are Poisson.
  formulas:
    - >-
      A shelf that orders $y$ units when it empties, with demand $\lambda$ and deliveries at rate
      $\nu$, is empty for a share $(\lambda/\nu)/(y + \lambda/\nu)$ of the time.
    - >-
      With no room to wait, $C$ printers of rate $\mu$ lose a share
      $B_C = aB_{C-1}/(C + aB_{C-1})$, where $a = \lambda/\mu$ and $B_0 = 1$.
  problems:
    - number: 1
      title: What a stock-out costs
      kind: computation
      ranges:
        lam: [8, 16, 2]
        nu: [2, 4, 1]
        y: [10, 20, 2]
        ms: [12, 16, 1]
        md: [8, 12, 1]
        l: [6, 14, 4]
        beta: [0.3, 0.8, 0.1]
      values: |
        g = beta * md - (1 - beta) * l
        short = lam * lam / nu / (y + lam / nu)
        cost = short * (ms - g)
        point = short * (md + l) / 10
      text: |
        Shelf customers come at the rate @lam a day. The shelf orders @y units when it empties, and
          deliveries come at the rate @nu. A printer is always free. Take $m_s = @ms$, $m_d = @md$,
          $l = @l$ and $\beta_s = @beta$.
        (a) What is a customer who finds the shelf empty worth, and how many such come a day?
        (b) How much less do they bring a day than shelf sales would? What would raising $\beta_s$
          by 0.1 gain?
      solution: |
        (a) [3] $g = \beta_sm_d - (1 - \beta_s)l = @!g$ dollars.
        (a) [3] The share of time that the shelf is empty, times @lam, is @!short.
        (b) [4] Each brings $m_s - g$ less, or @!cost a day. Each one persuaded brings $m_d + l$, so
          the gain is @!point.

    - number: 2
      title: A discount for switching
      kind: derivation
      ranges:
        b0: [0.1, 0.4, 0.1]
        b: [0.03, 0.06, 0.01]
        md: [12, 18, 2]
        l: [6, 14, 4]
      values: |
        d = (md + l - b0 / b) / 2
      require: d > 0.5 and b0 + b * d < 1
      model: |
        given 0 < \beta_0 < 1, b > 0, m_d > 0, l > 0, x \ge 0
        define g(x) = (\beta_0 + bx)(m_d - x) - (1 - \beta_0 - bx)l
      text: |
        When the shelf is empty, the store offers a print at a discount $x$. A share
          $\beta_s = \beta_0 + bx < 1$ then accept. A printer is always free.
        (a) Write the worth $g(x)$ of a customer who finds the shelf empty, and derive the best
          discount.
        (b) When is it best to offer none?
        (c) Find the discount for $\beta_0 = @b0$, $b = @b$, $m_d = @md$ and $l = @l$.
      solution: |
        (a) [2] $$g(x) = (\beta_0 + bx)(m_d + l - x) - l$$
        (a) [3] This is concave, and $$g'(x) = 0 \iff x = \frac{m_d + l}{2} - \frac{\beta_0}{2b}$$
        (b) [3] When too many would have accepted anyway:
          $$g'(0) \le 0 \iff \beta_0 \ge b(m_d + l)$$
        (c) [2] $x = @!d$ dollars.

    - number: 3
      title: A second printer or a better display?
      kind: decision
      ranges:
        lam: [3, 6, 1]
        mu: [4, 6, 1]
        ms: [8, 12, 2]
        md: [14, 18, 2]
        l: [6, 14, 4]
        rent: [10, 20, 2]
        beta: [0.5, 0.9, 0.1]
        sign: [6, 16, 2]
      values: |
        a = lam / mu
        b1 = a / (1 + a)
        b2 = a * b1 / (2 + a * b1)
        more = lam * (b1 - b2) * (md + l) - rent
        show = lam * b1 * beta * (ms + l) - sign
        both = lam * (b1 - b2) * (md + l) + lam * b2 * beta * (ms + l) - rent - sign
        plans = sorted([(more, "the printer"), (show, "the display"), (both, "both")])
        pick = plans[2][1]
      require: min(more, show) > 0 and plans[2][0] - plans[1][0] > 0.3
      text: |
        Print customers come at the rate @lam a day, to one printer of rate @mu with no room to
          wait. The shelf never runs out. Take $m_s = @ms$, $m_d = @md$ and $l = @l$. A second
          printer costs @rent dollars a day. A display that raises $\beta_d$ from 0 to @beta costs
          @sign.
        (a) Find the daily gain from each change alone.
        (b) Find the gain from both. What should the store buy, and why don't the gains add up?
      solution: |
        (a) [3] The printer cuts the blocking from @b1 to @b2, and each customer rescued brings
          $m_d + l$. It gains @!more dollars.
        (a) [3] The display brings $m_s + l$ from each customer whom it persuades, and gains @!show.
        (b) [4] Both gain @!both, so buy @!pick. They are substitutes: each rescues the same blocked
          customers.

- chapter: 31
  page: rajaei/07-which-strategy-wins
  setting: >-
    Customers reach a store as a Poisson process, $\lambda$ a day. A shelf sale earns $m_s$, and
    a print $m_d$. A printer makes $\mu$ prints a day and costs $c_{se}$, and a customer who
    finds all the printers busy leaves. A lost customer costs a penalty $l$. A unit in stock
    costs $h$ a day, and a delivery $c_{sh}$.
  formulas:
    - >-
      With no room to wait, $C$ printers lose a share $B_C = aB_{C-1}/(C + aB_{C-1})$, where
      $a = \lambda/\mu$ and $B_0 = 1$.
    - >-
      With instant deliveries of $y$ units, a shelf earns
      $\lambda m_s - h(y + 1)/2 - \lambda c_{sh}/y$ a day.
  problems:
    - number: 1
      title: Two kiosks or one store
      kind: computation
      ranges:
        lam: [2, 5, 1]
        mu: [4, 6, 1]
        md: [12, 18, 2]
        l: [4, 10, 2]
        rent: [8, 14, 2]
      values: |
        a = lam / mu
        b1 = a / (1 + a)
        b2 = 2 * a**2 / (1 + 2 * a + 2 * a**2)
        apart = md - b1 * (md + l) - rent / lam
        joint = md - b2 * (md + l) - rent / lam
        u = a * (1 - b2)
      text: |
        Two kiosks only print. Each has one printer, with $\lambda = @lam$, $\mu = @mu$,
          $m_d = @md$, $l = @l$ and $c_{se} = @rent$.
        (a) Find a kiosk's profit per arriving customer.
        (b) They merge, and keep both printers and all their customers. Find the profit per
          customer, and the printers' utilization.
      solution: |
        (a) [4] It loses a share @b1, and earns @!apart dollars a customer.
        (b) [4] Two printers with twice the load lose only @b2, so the store earns @!joint.
        (b) [2] The utilization rises from @b1 to @!u.

    - number: 2
      title: What is speed worth?
      kind: derivation
      ranges:
        lam: [2, 6, 1]
        md: [12, 18, 2]
        l: [4, 10, 2]
        k: [1, 3, 0.5]
      values: |
        mu = sqrt(lam**2 * (md + l) / k) - lam
      model: |
        given \lambda > 0, \mu > 0, m_d > 0, l > 0, 0 < k < m_d + l
        define P(\mu) = \lambda\left(\left(1 - \frac{\lambda}{\lambda + \mu}\right)m_d - \frac{\lambda}{\lambda + \mu}l\right) - k\mu
      text: |
        A store only prints, on one printer whose speed it can choose. The printer costs
          $c_{se} = k\mu$ a day, where $k < m_d + l$.
        (a) Derive the daily profit $P(\mu)$.
        (b) Derive the best speed. Does the share of customers lost then depend on demand?
        (c) Find the speed for $\lambda = @lam$, $m_d = @md$, $l = @l$ and $k = @k$.
      solution: |
        (a) [3] A share $\lambda/(\lambda + \mu)$ is lost, so
          $$P(\mu) = \lambda m_d - \frac{\lambda^2(m_d + l)}{\lambda + \mu} - k\mu$$
        (b) [4] This is concave, and
          $$P'\left(\lambda\sqrt{\frac{m_d + l}{k}} - \lambda\right) = 0$$
        (b) [1] The share lost is $\sqrt{k/(m_d + l)}$, whatever the demand.
        (c) [2] $\mu = @!mu$.

    - number: 3
      title: Shelf or printers?
      kind: decision
      ranges:
        lam: [3, 5, 1]
        mu: [5, 8, 1]
        ms: [12, 16, 1]
        md: [14, 18, 1]
        l: [4, 8, 2]
        rent: [3, 8, 1]
        h: [2, 4, 1]
        ship: [10, 30, 5]
      values: |
        V = lambda y: lam * ms - h * (y + 1) / 2 - lam * ship / y
        eoq = sqrt(2 * lam * ship / h)
        y = max([floor(eoq), ceil(eoq)], key=V)
        shelf = V(y)
        a = lam / mu
        B = a**2 / (2 + 2 * a + a**2)
        prints = lam * (md - B * (md + l)) - 2 * rent
        tie = rent + (prints - shelf) / 2
        pick = "print" if prints > shelf else "keep the shelf"
      require: abs(prints - shelf) > 0.5 and tie > 0 and V(y) - max(V(y - 1), V(y + 1)) > 0.005
      text: |
        Take $\lambda = @lam$, $m_s = @ms$, $h = @h$ and $c_{sh} = @ship$, with instant deliveries.
          The store could replace its shelf by two printers, with $\mu = @mu$, $m_d = @md$, $l = @l$
          and $c_{se} = @rent$.
        (a) Find the shelf's best order and daily profit.
        (b) Find the printers' profit. Which strategy wins, and at what $c_{se}$ do they tie?
        (c) Which way would slow deliveries move the choice?
      solution: |
        (a) [4] The economic order quantity is @eoq. The better whole number is @!y, which earns
          @!shelf dollars.
        (b) [4] The printers lose a share @B and earn @!prints, so @!pick. They tie at @!tie.
        (c) [2] Toward printing. The shelf would lose customers in every cycle, and need larger
          orders.

    - number: 4
      title: A print counter on campus
      kind: project
      text: |
        The campus store sells a small plastic item from the shelf, and is thinking of printing
          custom ones. Choose the item. Ask at least twenty people what they would pay for a custom
          one, how long they would wait, and what they would do if their first choice were not
          available. Use `amops.retail`, and write four pages.
        (a) Turn the answers into the inputs of two of this part's models, and say which inputs are
          guesses.
        (b) Recommend a strategy, a price and a number of printers. Check that the printers can keep
          up.
        (c) Find the input to which the recommendation is most sensitive, and design a week's trial
          that would measure it.
      solution: |
        (a) [6] Values, costs of waiting and substitution rates are estimated in consistent units.
          The bias of stated intentions is discussed.
        (b) [8] Each strategy is compared at its own best decisions, against a store with no
          printer. The utilization is reported.
        (c) [6] A break-even value is given, and the trial would tell on which side of it the store
          lies.
