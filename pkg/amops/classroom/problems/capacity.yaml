- chapter: 16
  page: arbabian/01-capacity-in-bundles
  setting: >-
    A data center buys processors and memory in two types of cluster. Demand for both is known
    and only grows, orders arrive at once, and neither may ever be short. Quantities need not
    be whole. A *cycle* starts and ends with nothing idle.
  formulas:
    - >-
      Over a cycle, what is bought of each attribute equals its new demand. The holding cost is
      the area between supply and demand, times its rate.
  problems:
    - number: 1
      title: What to buy
      kind: computation
      ranges:
        a: [40, 80, 10]
        b: [20, 40, 5]
        d1: [200, 400, 50]
        d2: [100, 200, 25]
        T: [4, 8, 2]
      values: |
        q1 = T * (b * d1 - 10 * d2) / (a * b - 100)
        q2 = T * (a * d2 - 10 * d1) / (a * b - 100)
        run = 10 * q1 / d2
        pile = a * q1 - d1 * run
      require: q1 > 1 and q2 > 1
      text: |
        Cluster 1 holds @a processors and 10 units of memory. Cluster 2 holds 10 processors and @b
          units of memory. Demand grows by @d1 processors and @d2 units of memory a month. A cycle
          lasts @T months.
        (a) How many units of each cluster must the cycle buy?
        (b) All of cluster 1 is bought at the start. When must cluster 2 arrive, and how many
          processors are idle just before it does?
      solution: |
        (a) [2] The balances are $@a Q_1 + 10Q_2 = @d1 \times @T$ and
          $10Q_1 + @b Q_2 = @d2 \times @T$.
        (a) [3] So $Q_1 = @!q1$ and $Q_2 = @!q2$.
        (b) [3] Memory runs out first, after $10Q_1/@d2 = @!run$ months.
        (b) [2] Supply less demand is then @!pile processors.

    - number: 2
      title: One cluster only
      kind: derivation
      ranges:
        R: [4, 8, 1]
        d1: [100, 300, 50]
        d2: [80, 160, 20]
        T: [2, 6, 1]
      values: |
        cost = T**2 * (2 * R * d2 - d1 + d2) / 2
      model: |
        given h_1 > 0, h_2 > 0, d_1 > 0, d_2 > 0, T > 0, R d_2 > d_1
        real t
        define H(R) = \int_0^T (h_1(R d_2 T - d_1 t) + h_2(d_2 T - d_2 t))\,dt
      text: |
        Demand grows by $d_1$ processors and $d_2$ units of memory a month. Idle units cost $h_1$
          and $h_2$ a month. Only one cluster is for sale, with $R > d_1/d_2$ processors to each
          unit of memory. One order must last $T$ months, so processors are left over at the end.
        (a) Derive the holding cost $H(R)$ of those months.
        (b) How much of it would a perfectly matched cluster save?
        (c) Evaluate $H$ for $R = @R$, $d_1 = @d1$, $d_2 = @d2$, $T = @T$ and $h_1 = h_2 = 1$.
      solution: |
        (a) [2] Memory decides the order: $d_2T$ units of it, which bring $Rd_2T$ processors.
        (a) [3] Integrate supply less demand: $$H(R) = h_1Rd_2T^2 + \frac{(h_2d_2 - h_1d_1)T^2}{2}$$
        (b) [3] The surplus processors are held throughout, so
          $$H(R) - H(d_1/d_2) = h_1(Rd_2 - d_1)T^2$$
        (c) [2] $H = @!cost$.

    - number: 3
      title: Together or in turn?
      kind: decision
      ranges:
        R1: [4, 6, 1]
        R2: [0.5, 1, 0.5]
        d: [100, 200, 50]
        T: [4, 6, 2]
        A: [3000, 8000, 1000]
        beta: [1.3, 1.9, 0.1]
      values: |
        d1 = 2 * d
        run = T * (2 - R2) / (R1 - R2)
        joint = beta * A + 3 * d * T**2 / 2
        held = (R1 + 1) * d * run**2 + 3 * d * T * (T - run) - 3 * d * T**2 / 2
        turn = 2 * A + held
        tie = (turn - 3 * d * T**2 / 2) / A
        pick = "together" if joint < turn else "in turn"
      require: abs(beta - tie) > 0.02
      text: |
        The clusters have @R1 and @R2 processors to each unit of memory. Demand grows by @d1
          processors and @d units of memory a month, and an idle unit of either costs 1 dollar a
          month. Ordering one type costs @A dollars, and ordering both together $\beta = @beta$
          times as much. A cycle lasts @T months.
        (a) Find the cost of one joint order at the start.
        (b) Find the cost of ordering cluster 1 at the start, and cluster 2 when memory runs out.
        (c) Which is cheaper, and at what $\beta$ do they tie?
      solution: |
        (a) [3] Each attribute's idle stock is a triangle. With the order, the cost is @!joint
          dollars.
        (b) [2] Cluster 1 supplies a share $(2 - @R2)/(@R1 - @R2)$ of the memory, which lasts @run
          months.
        (b) [3] The area under supply, less that under demand, is @held. With two orders, that makes
          @!turn.
        (c) [2] Order @!pick. They tie at $\beta = @!tie$.

- chapter: 17
  page: arbabian/02-one-cycle
  setting: >-
    A data center orders processors and memory together, in the mix that lasts exactly until its
    next order. Each order costs $B$ and arrives at once, and nothing may be short. An idle
    unit of attribute $i$ costs $h_i$ a month.
  formulas:
    - >-
      If demand grows by $d_i$ a month, an order that lasts $t$ months costs
      $(h_1d_1 + h_2d_2)t^2/2$ to hold.
  problems:
    - number: 1
      title: A whole number of orders
      kind: computation
      ranges:
        d1: [400, 800, 100]
        d2: [200, 400, 50]
        h1: [1, 2, 0.5]
        B: [2000, 5000, 500]
        T: [8, 12, 2]
      values: |
        H = h1 * d1 + d2
        real = T * sqrt(H / (2 * B))
        low = floor(real)
        high = low + 1
        c1 = B * low + H * T**2 / (2 * low)
        c2 = B * high + H * T**2 / (2 * high)
        n = low if c1 < c2 else high
      require: abs(c1 - c2) > 5 and 0.05 < real - low < 0.95
      text: |
        Demand grows by @d1 processors and @d2 units of memory a month, with $h_1 = @h1$, $h_2 = 1$
          and $B = @B$. The firm plans @T months, with $n$ orders at equal intervals.
        (a) Write the cost as a function of $n$, and find the best real $n$.
        (b) Find the best whole number, with the cost of each candidate.
      solution: |
        (a) [3] The cost is $@B n + @H \times @T^2/(2n)$.
        (a) [3] Its slope is zero at $n = @!real$.
        (b) [4] It is convex. At @low it is @!c1, and at @high it is @!c2. Place @!n orders.

    - number: 2
      title: Demand that speeds up
      kind: derivation
      ranges:
        T: [6, 18, 2]
      values: |
        s = T / sqrt(3)
        saved = 100 * (1 - (2 / 3 - 2 / (3 * sqrt(3))) / (2 / 3 - 3 / 8))
      model: |
        given g > 0, 0 < s < T
        real t
        define H(s) = \int_0^s g(s^2 - t^2)\,dt + \int_s^T g(T^2 - t^2)\,dt
      text: |
        New demand by time $t$, weighted by the holding costs, is $h_1D_1(t) + h_2D_2(t) = gt^2$.
          The firm covers $T$ months with two orders, at times 0 and $s$.
        (a) Derive the holding cost $H(s)$.
        (b) Derive the best $s$. Is the first interval the longer or the shorter, and why?
        (c) Find $s$ for $T = @T$. What percentage of the holding cost of equal intervals does it
          save?
      solution: |
        (a) [4] Integrate supply less demand over each interval:
          $$H(s) = g\left(s^3 - sT^2 + \frac{2T^3}{3}\right)$$
        (b) [3] This is convex, and $$H'(s) = g(3s^2 - T^2)$$ So $s = T/\sqrt3$. The first
          interval is longer, since demand grows slowly at first.
        (c) [3] $s = @!s$ months, which saves @!saved percent.

    - number: 3
      title: A standing order
      kind: decision
      ranges:
        H: [800, 2000, 200]
        B: [3000, 6000, 500]
        cut: [30, 70, 10]
      values: |
        t = sqrt(2 * B / H)
        free = sqrt(2 * B * H)
        deal = B * (1 - cut / 100) + H / 2
        need = 100 * (1 - (free - H / 2) / B)
        pick = "accept" if deal < free else "decline"
      require: abs(need - cut) > 1
      text: |
        Demand grows steadily with no end, and $h_1d_1 + h_2d_2 = @H$. An order costs $B = @B$. The
          supplier offers to cut that by @cut% if the firm orders every month.
        (a) Find the best interval and the monthly cost without the offer.
        (b) Should the firm accept? What is the least cut that it should accept?
      solution: |
        (a) [5] The monthly cost is $B/t + @H t/2$. It is least at $t = @!t$ months, where it is
          @!free dollars.
        (b) [3] With the offer it is @!deal, so the firm should @!pick.
        (b) [2] The two are equal at a cut of @!need percent.

- chapter: 18
  page: arbabian/03-many-cycles
  setting: >-
    A data center divides its horizon into *cycles*, each of which starts and ends with no idle
    capacity. $K(s, t)$ is the least cost of one cycle from month $s$ to month $t$.
  formulas:
    - >-
      The least cost from month $s$ to the horizon is $V(s) = \min_t (K(s, t) + V(t))$. The
      forward-looking heuristic ends each cycle where that cycle's cost per month is lowest.
  problems:
    - number: 1
      title: Backward and forward
      kind: computation
      ranges:
        a: [10, 13, 1]
        b: [17, 21, 1]
        c: [29, 34, 1]
        d: [11, 14, 1]
        e: [17, 22, 1]
        f: [12, 16, 1]
      values: |
        v1 = min(d + f, e)
        v0 = min(a + v1, b + f, c)
        first = min((a, 1), (b / 2, 2), (c / 3, 3))[1]
        ahead = [a + (e if e / 2 < d else d + f), b + f, c][first - 1]
      require: len({a, b / 2, c / 3}) == 3 and e / 2 != d and ahead > v0
      text: |
        Over three months, in thousands of dollars, $K(0, 1) = @a$, $K(0, 2) = @b$, $K(0, 3) = @c$,
          $K(1, 2) = @d$, $K(1, 3) = @e$ and $K(2, 3) = @f$.
        (a) Find the least cost by dynamic programming.
        (b) What does the forward-looking heuristic pay, and why does it miss?
      solution: |
        (a) [3] $V(2) = @f$, and $V(1) = \min(@d + @f, @e) = @v1$.
        (a) [3] $V(0) = \min(@a + @v1, @b + @f, @c) = @!v0$.
        (b) [3] Its first cycle ends at month @first, and it pays @!ahead in all.
        (b) [1] It ignores what its choice leaves for the months after.

    - number: 2
      title: A horizon that does not divide evenly
      kind: derivation
      ranges:
        A: [2000, 6000, 1000]
        P: [200, 600, 100]
        T: [10, 18, 2]
      values: |
        n = ceil((sqrt(1 + 4 * P * T**2 / A) - 1) / 2)
      require: min(abs(A * k * (k + 1) - P * T**2) for k in (n - 1, n)) > 1
      model: |
        given A > 0, B > 0, P > 0, T > 0, n \ge 1, x > 0, y > 0
        define K(x) = A + Bx + Px^2
        define C(n) = nK(T/n)
      text: |
        With linear demand, a cycle of $x$ months costs $K(x) = A + Bx + Px^2$, whenever it starts.
          The horizon is $T$ months.
        (a) Show that two cycles of unequal lengths cost more than two equal ones with the same
          total.
        (b) With $n$ equal cycles, derive the condition under which one more lowers the cost.
        (c) Find the best $n$ for $A = @A$, $P = @P$ and $T = @T$.
      solution: |
        (a) [4] $$K(x) + K(y) - 2K\left(\frac{x + y}{2}\right) = \frac{P(x - y)^2}{2}$$
        (b) [4] The cost is $C(n) = nA + BT + PT^2/n$, so
          $$C(n + 1) < C(n) \iff n(n + 1) < \frac{PT^2}{A}$$
        (c) [2] The first $n$ at which this fails is @!n.

    - number: 3
      title: A limit on the pile
      kind: decision
      ranges:
        A: [4000, 8000, 1000]
        P: [100, 300, 50]
        g: [100, 200, 25]
        room: [200, 400, 50]
        rent: [100, 700, 100]
      values: |
        best = sqrt(A / P)
        short = room / g
        loss = A / short + P * short - 2 * sqrt(A * P)
        pick = "rent it" if rent < loss else "shorten the cycles"
      require: short < 0.8 * best and abs(rent - loss) > 10
      text: |
        With linear demand and no horizon, a cycle of $x$ months costs $@A + 900x + @P x^2$ dollars.
          Its pile of idle processors peaks at $@g x$. The hall has room for only @room idle
          processors. An annex with ample room can be rented for @rent dollars a month.
        (a) Find the best length of a cycle with the annex, and without it.
        (b) What is the annex worth a month? What should the firm do?
      solution: |
        (a) [3] The monthly cost is $@A/x + 900 + @P x$, which is least at @!best months.
        (a) [3] That pile would not fit. The cost is convex, so the best length that fits is the
          longest, @!short.
        (b) [4] The monthly costs differ by @!loss dollars, so the firm should @!pick.

- chapter: 19
  page: arbabian/04-clusters-and-forecasts
  setting: >-
    A data center buys capacity in clusters, ahead of a demand that grows at a steady rate. Its
    orders are fixed in advance, and each arrives at once. Quantities need not be whole.
  formulas:
    - >-
      The holding cost is the area between supply and demand, times its rate. Two clusters can
      match any mix of demand between their own ratios.
  problems:
    - number: 1
      title: Which pair from the catalog?
      kind: computation
      ranges:
        p1: [700, 900, 50]
        p2: [500, 700, 50]
        p3: [550, 800, 50]
        x: [1200, 1600, 100]
        y: [600, 800, 50]
      values: |
        bill = lambda a, b, p, c, d, q: (p * (d * x - c * y) + q * (a * y - b * x)) / (a * d - b * c)
        old = bill(60, 10, p1, 10, 25, p2)
        new = bill(60, 10, p1, 30, 20, p3)
        tie = 900 * p2 / 1400 + 550 * p1 / 1400
      require: x / y > 1.55
      text: |
        The firm needs @x more processors and @y more units of memory, with nothing left over.
          Cluster 1 holds 60 processors and 10 units of memory, and costs @p1 dollars. Cluster 2
          holds 10 and 25, and costs @p2. Cluster 3 holds 30 and 20, and costs @p3.
        (a) Find the bill with clusters 1 and 2, and with clusters 1 and 3. Why can't 2 and 3 serve?
        (b) At what price of cluster 3 are the two bills equal?
      solution: |
        (a) [5] Solve the two balances for each pair. The bills are @!old and @!new dollars.
        (a) [2] Clusters 2 and 3 both have fewer processors to a unit of memory than demand has.
        (b) [3] Cluster 3 holds the same as $11/28$ of cluster 1 and $9/14$ of cluster 2, which cost
          @!tie.

    - number: 2
      title: Demand runs ahead of the plan
      kind: derivation
      ranges:
        d: [100, 300, 50]
        t: [2, 4, 1]
        x: [0.1, 0.5, 0.1]
        p: [5, 20, 5]
      values: |
        change = p * x * d * t - d * t**2 * x / (2 * (1 + x))
      model: |
        given D > 0, t > 0, x > 0, h > 0, p > 0
        real u
        define H(x) = h\int_0^{t/(1 + x)} (Dt - (1 + x)Du)\,du
      text: |
        An order of $Dt$ units of one attribute is meant to last $t$ months. Demand in fact grows at
          the rate $(1 + x)D$, with $x > 0$. An idle unit costs $h$ a month. Demand that finds no
          capacity is lost, at a penalty of $p$ a unit.
        (a) Derive the interval's holding cost $H(x)$.
        (b) Derive the change in its total cost from the plan. When does a slightly higher demand
          lower it?
        (c) Evaluate the change for $D = @d$, $t = @t$, $x = @x$, $h = 1$ and $p = @p$.
      solution: |
        (a) [4] The stock lasts $t/(1 + x)$ months, so $$H(x) = \frac{hDt^2}{2(1 + x)}$$
        (b) [3] The interval loses $xDt$ units:
          $$H(x) - H(0) + pxDt = xDt\left(p - \frac{ht}{2(1 + x)}\right)$$
        (b) [1] For a small $x$ this is negative if $p < ht/2$.
        (c) [2] It is @!change dollars.

    - number: 3
      title: Plan for the boom?
      kind: decision
      ranges:
        lo: [100, 200, 50]
        hi: [250, 400, 50]
        t: [2, 4, 1]
        p: [6, 20, 2]
        q: [0.1, 0.5, 0.1]
      values: |
        small = (1 - q) * lo * t**2 / 2 + q * (lo**2 * t**2 / (2 * hi) + p * (hi - lo) * t)
        large = hi * t**2 / 2 + (1 - q) * (hi - lo) * t**2 / 2
        pick = "the boom" if large < small else "the usual rate"
      require: abs(small / large - 1) > 0.02
      text: |
        One order of one attribute must last @t months. Demand will grow by @lo units a month, or,
          with probability @q, by @hi. An idle unit costs 1 dollar a month. Demand that finds no
          capacity is lost, at @p dollars a unit. Leave the purchase price aside.
        (a) Find the expected cost of an order that just covers the usual rate.
        (b) Find it for an order that just covers the boom. Which should the firm plan for?
      solution: |
        (a) [5] In a boom the order runs out early, after a share $@lo/@hi$ of the time, and the
          rest is lost. The expected cost is @!small dollars.
        (b) [3] At the usual rate the surplus is held to the end. The expected cost is @!large.
        (b) [2] Plan for @!pick.

    - number: 4
      title: A year of racks
      kind: project
      text: |
        A cloud provider orders both of its clusters together on the first day of each quarter. Take
          the running example of these chapters, or choose growth rates and costs of your own, and
          use `amops.capacity`. Write three pages.
        (a) Cost the present policy over a year, and find the best plan that you can. Give a lower
          bound too.
        (b) Replay both plans with growth a fifth higher and a fifth lower, at a penalty that you
          justify.
        (c) Propose a rule that a buyer could follow without a solver. What does it lose?
      solution: |
        (a) [7] Both plans are never short, and are costed alike. The saving is traced to fixed
          costs, the pile or the length of the cycles.
        (b) [6] Orders stay fixed in the replay. The unequal effects of too much and too little
          demand are explained.
        (c) [7] The rule is stated exactly, and tested on instances other than the one that
          suggested it.
