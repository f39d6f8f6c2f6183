- chapter: 20
  page: arbabian/05-printers-at-the-factory
  setting: >-
    A manufacturer names a wholesale price $w$. A retailer then orders once, sells at $r$, and
    throws away what is left. The manufacturer molds a unit for $c_m$. It could instead print
    one for $c_p$, plus $k$ for the capacity, after paying $S$ for a printable design.
  formulas:
    - >-
      If demand exceeds $q$ with probability $G(q)$, the retailer orders until $rG(q) = w$. With
      demand uniform on $[0, U]$, expected sales are $q - q^2/(2U)$.
  problems:
    - number: 1
      title: Is the design worth it?
      kind: computation
      ranges:
        r: [80, 120, 10]
        cm: [40, 55, 5]
        cp: [15, 25, 5]
        k: [5, 10, 5]
        U: [200, 600, 100]
      values: |
        c = cp + k
        w = (r + c) / 2
        q = U * (r - c) / (2 * r)
        most = U * ((r - c) ** 2 - (r - cm) ** 2) / (4 * r)
        store = most / 2
      text: |
        Demand is uniform on $[0, @U]$, with $r = @r$, $c_m = @cm$, $c_p = @cp$ and $k = @k$.
        (a) Find the wholesale price and the order if the manufacturer prints.
        (b) What is the highest $S$ at which it adopts printing? What does the retailer gain if it
          does?
      solution: |
        (a) [4] Its unit cost is $c = @c$, so $w = (r + c)/2 = @!w$ and $q = @!q$.
        (b) [4] It earns $U(r - c)^2/(4r)$ at a unit cost $c$. The difference is @!most dollars.
        (b) [2] The retailer always earns half as much, and gains @!store.

    - number: 2
      title: Demand that leans high
      kind: derivation
      ranges:
        r: [80, 120, 10]
        c: [20, 50, 5]
        U: [100, 300, 50]
      values: |
        q = U * sqrt((r - c) / (3 * r))
        w = (2 * r + c) / 3
      model: |
        given 0 < c < r, 0 < q < U
        define P(q) = \left(r\left(1 - \frac{q^2}{U^2}\right) - c\right)q
      text: |
        Demand exceeds $q$ with probability $G(q) = 1 - (q/U)^2$, for $0 \le q \le U$. The
          manufacturer's unit cost is $c < r$.
        (a) Write its profit $P$ as a function of the order that it induces, and derive the best
          order.
        (b) Derive the wholesale price. Printing cuts $c$ by a dollar: how much of that reaches the
          retailer?
        (c) Find the order and the price for $r = @r$, $c = @c$ and $U = @U$.
      solution: |
        (a) [5] $P(q) = (rG(q) - c)q$ is concave, and
          $$P'(q) = 0 \iff \frac{q^2}{U^2} = \frac{r - c}{3r}$$
        (b) [3] The price is $$r\left(1 - \frac{r - c}{3r}\right) = \frac{2r + c}{3}$$ A third is
          passed on, against a half under uniform demand.
        (c) [2] $q = @!q$ and $w = @!w$.

    - number: 3
      title: A retailer who can walk away
      kind: decision
      ranges:
        r: [80, 120, 20]
        cm: [45, 55, 5]
        c: [25, 35, 5]
        A: [900, 1400, 100]
        S: [400, 1400, 100]
      values: |
        w = r - sqrt(r * A / 50)
        q = 100 * (1 - w / r)
        most = (cm - c) * q
        pick = "adopt" if most > S else "not adopt"
      require: cm < w < (r + c) / 2 and abs(most - S) > 10
      text: |
        Demand is uniform on $[0, 100]$, with $r = @r$, $c_m = @cm$, $c_p + k = @c$ and $S = @S$.
          The retailer will trade only for an expected profit of at least @A dollars.
        (a) Find the wholesale price and the order under molding, and under printing.
        (b) Should the manufacturer adopt printing? Does the retailer gain if it does?
      solution: |
        (a) [4] The retailer earns $100(r - w)^2/(2r)$, so it accepts at most $w = @!w$.
        (a) [2] That is below $(r + c)/2$ at either cost. So it is the price under both, and the
          order is @!q.
        (b) [4] Printing saves $@cm - @c$ on each unit, or @!most dollars, so it should @!pick. The
          retailer gains nothing.

- chapter: 21
  page: arbabian/06-printers-in-the-store
  setting: >-
    A retailer sells at $r$. Before the season it buys a stock $x$, at $w_m$ a unit, and
    printing capacity $y - x$, at $k$ a unit. It sells from the shelf first, and then prints,
    at $t$ a unit for fee and material. Leftovers are worthless.
  formulas:
    - >-
      With $s(q)$ for the expected sales from $q$ units, the retailer earns
      $[t\,s(x) - (w_m - k)x] + [(r - t)s(y) - ky]$. The slope of $s$ is $G(q)$, the chance that
      demand exceeds $q$.
    - >-
      With demand uniform on $[0, U]$, $s(q) = q - q^2/(2U)$.
  problems:
    - number: 1
      title: Stock and reach
      kind: computation
      ranges:
        r: [90, 120, 10]
        w: [40, 55, 5]
        t: [45, 60, 5]
        k: [5, 15, 5]
        U: [100, 300, 100]
      values: |
        a = (w - k) / t
        z = k / (r - t)
        x = U * (1 - a)
        y = U * (1 - z)
        prints = U * (a**2 - z**2) / 2
        profit = U * (t * (1 - a) ** 2 + (r - t) * (1 - z) ** 2) / 2
      require: z < a < 1
      text: |
        Demand is uniform on $[0, @U]$, with $r = @r$, $w_m = @w$, $t = @t$ and $k = @k$.
        (a) Find the best stock $x$ and reach $y$.
        (b) Find the expected number of prints, and the expected profit.
      solution: |
        (a) [3] The first-order conditions are $G(x) = (w_m - k)/t = @a$ and
          $G(y) = k/(r - t) = @z$.
        (a) [3] So $x = @!x$ and $y = @!y$, which do satisfy $0 < x < y$.
        (b) [4] It prints $s(y) - s(x) = @!prints$ units, and earns @!profit dollars.

    - number: 2
      title: Leftovers that can be sold
      kind: derivation
      ranges:
        w: [40, 55, 5]
        t: [55, 70, 5]
        k: [5, 10, 5]
        v: [10, 25, 5]
      values: |
        x = 100 * (1 - (w - k - v) / (t - v))
      require: x < 100 * (1 - k / (120 - t))
      model: |
        given 0 < v < t < r, k > 0, w_m > 0, 0 < x < y < U
        define s(x) = x - \frac{x^2}{2U}
        define P(x, y) = rs(x) + v(x - s(x)) - w_m x - k(y - x) + (r - t)(s(y) - s(x))
      text: |
        Now a leftover sells for $v$, where $0 < v < t$. Demand is uniform on $[0, U]$, and the best
          plan has $0 < x < y$.
        (a) Write the profit $P$ as a function of $x$ plus a function of $y$.
        (b) Derive the best stock. What does $v$ do to the reach, and to the printers bought?
        (c) Find the stock for $U = 100$, $r = 120$, $w_m = @w$, $t = @t$, $k = @k$ and $v = @v$.
      solution: |
        (a) [4] Add $v(x - s(x))$: $$P(x, y) = (t - v)s(x) - (w_m - k - v)x + (r - t)s(y) - ky$$
        (b) [3]
          $$\frac{\partial}{\partial x}P(x, y) = 0 \iff x = U\left(1 - \frac{w_m - k - v}{t - v}\right)$$
        (b) [1] The reach stays the same and the stock rises, so fewer printers are bought.
        (c) [2] $x = @!x$.

    - number: 3
      title: A print that costs more
      kind: decision
      ranges:
        r: [90, 120, 10]
        w: [40, 50, 5]
        t: [50, 70, 5]
        k: [10, 30, 2]
      values: |
        limit = w * (r - t) / r
        a = (w - k) / t
        z = k / (r - t)
        plain = 50 * (r - w) ** 2 / r
        gain = 50 * (t * (1 - a) ** 2 + (r - t) * (1 - z) ** 2) - plain
      require: k < limit - 2
      text: |
        Demand is uniform on $[0, 100]$, with $r = @r$, $w_m = @w$, $t = @t$ and $k = @k$. An
          accountant notes that $t + k > w_m$, and concludes that the store should buy no printers.
        (a) How much would that advice cost?
        (b) At what $k$ would it become right? What has the accountant missed?
      solution: |
        (a) [2] With no printers the store earns $100(r - w_m)^2/(2r) = @plain$ dollars.
        (a) [4] The best plan has $G(x) = @a$ and $G(y) = @z$, and earns @!gain more.
        (b) [2] Stock and reach meet at $k = w_m(r - t)/r = @!limit$.
        (b) [2] Stock is paid for in every season, and $t$ only when a unit sells.

- chapter: 22
  page: arbabian/07-pricing-the-design
  setting: >-
    A manufacturer molds a unit for $c_m$ and sells it to a retailer for $w_m$. The retailer can
    also buy printing capacity at $k$ a unit, and then pays $c_p$ for material and a fee $w_p$
    on each unit that it prints. It sells at $r$, from the shelf first. Demand is uniform on
    $[0, U]$. The retailer's stock is $x$, and its stock plus capacity is $y$.
  formulas:
    - >-
      Expected sales from $q$ units are $s(q) = q - q^2/(2U)$. If $0 < x < y$, the retailer sets
      $1 - x/U = (w_m - k)/(w_p + c_p)$ and $1 - y/U = k/(r - w_p - c_p)$.
    - >-
      The manufacturer earns $(w_m - c_m)x + w_p(s(y) - s(x))$. With no printers its best profit
      is $U(r - c_m)^2/(4r)$.
  problems:
    - number: 1
      title: The prices behind a plan
      kind: computation
      ranges:
        r: [90, 120, 10]
        cm: [30, 45, 5]
        cp: [30, 45, 5]
        k: [6, 12, 2]
        x: [10, 25, 5]
        y: [50, 70, 5]
      values: |
        fee = r - cp - 100 * k / (100 - y)
        w = k + (fee + cp) * (1 - x / 100)
        prints = y - x - (y**2 - x**2) / 200
        profit = (w - cm) * x + fee * prints
        gain = profit - 25 * (r - cm) ** 2 / r
      require: fee > 0
      text: |
        Take $U = 100$, $r = @r$, $c_m = @cm$, $c_p = @cp$ and $k = @k$. The manufacturer wants the
          retailer to choose $x = @x$ and $y = @y$.
        (a) Find the two prices that bring this about.
        (b) Find the manufacturer's profit, and its gain over the best plan with no printers.
      solution: |
        (a) [3] The reach alone sets the fee: $w_p = r - c_p - kU/(U - y) = @!fee$.
        (a) [3] The stock then sets $w_m = @!w$.
        (b) [4] The retailer prints @prints units on average. The manufacturer earns @!profit
          dollars, a gain of @!gain.

    - number: 2
      title: The design has leaked
      kind: derivation
      ranges:
        cm: [20, 35, 5]
        cp: [35, 50, 5]
        k: [6, 12, 2]
      values: |
        w = (k + cp + cm) / 2
        profit = 100 * (k + cp - cm) ** 2 / (4 * cp)
      model: |
        given U > 0, k > 0, c_p > 0, 0 < c_m < k + c_p, 0 < x < U
        define P(x) = \left(k + c_p\left(1 - \frac{x}{U}\right) - c_m\right)x
      text: |
        The design is public, so $w_p = 0$. Let $c_m < c_p + k$, and suppose that the retailer both
          stocks and prints.
        (a) Write the manufacturer's profit $P$ as a function of $x$, and derive the best $x$.
        (b) Derive its price and profit. Why does $r$ not appear?
        (c) Evaluate both for $U = 100$, $r = 120$, $c_m = @cm$, $c_p = @cp$ and $k = @k$.
      solution: |
        (a) [4] The price that brings about $x$ is $k + c_p(1 - x/U)$, and
          $$P'(x) = 0 \iff x = \frac{U(k + c_p - c_m)}{2c_p}$$
        (b) [3] The price is $(k + c_p + c_m)/2$, and
          $$P\left(\frac{U(k + c_p - c_m)}{2c_p}\right) = \frac{U(k + c_p - c_m)^2}{4c_p}$$
        (b) [1] A unit of stock replaces a print, not a lost sale.
        (c) [2] The price is @!w, and the profit @!profit dollars.

    - number: 3
      title: A fee per print, or a license?
      kind: decision
      ranges:
        r: [90, 120, 10]
        cp: [20, 40, 10]
        k: [5, 15, 5]
        fee: [20, 40, 5]
        A: [200, 600, 100]
      values: |
        m = r - cp
        z = k / (m - fee)
        y = 100 * (1 - z)
        royalty = fee * 50 * (1 - z**2)
        store = 50 * (m - fee) * (1 - z) ** 2
        license = 50 * (m - k) ** 2 / m - A
      require: m - fee > k and store > A
      text: |
        The manufacturer has stopped molding, and sells only its design. Take $U = 100$, $r = @r$,
          $c_p = @cp$ and $k = @k$. The retailer needs an expected profit of @A dollars to take
          part.
        (a) Find the reach and the manufacturer's profit under a fee of @fee dollars a print.
        (b) It could instead charge one sum for the season, and no fee. What is the most that it can
          earn so? Could any fee do better?
      solution: |
        (a) [5] The retailer sets $1 - y/U = @z$, so $y = @!y$, and it earns @store. The fees come
          to @!royalty dollars.
        (b) [3] With no fee, the retailer earns $U(r - c_p - k)^2/(2(r - c_p))$. Leaving it @A, the
          license brings @!license.
        (b) [2] No. That plan already gives the chain the greatest total, and a fee shrinks the
          reach.

- chapter: 23
  page: arbabian/08-the-conjecture
  setting: >-
    A manufacturer with unit cost $c_m$ sets a wholesale price and a fee per print. A retailer,
    who sells at $r$, then buys stock, and printing capacity at $k$ a unit. A print's material
    costs $c_p$. Demand is uniform, and neither the design nor the retailer's taking part has
    a cost.
  formulas:
    - >-
      In equilibrium the retailer only prints if $k \le c_m - c_p$, only stocks if
      $k \ge k^* = (r - c_p)u^2$, and does both in between. Here $u = (r + c_m)/(2r)$.
  problems:
    - number: 1
      title: Three products
      kind: computation
      ranges:
        r: [80, 120, 10]
        cm: [35, 50, 5]
        cp: [15, 30, 5]
        k1: [4, 10, 2]
        k2: [22, 32, 2]
        k3: [50, 60, 5]
      values: |
        low = cm - cp
        high = (r - cp) * ((r + cm) / (2 * r)) ** 2
        mode = lambda k: "only prints" if k <= low else "does both" if k < high else "only stocks"
        m1 = mode(k1)
        m2 = mode(k2)
        m3 = mode(k3)
        most = r - k3 * (2 * r / (r + cm)) ** 2
      require: most > 1 and min(abs(k - x) for k in (k1, k2, k3) for x in (low, high)) > 0.9
      text: |
        Three products have $r = @r$, $c_m = @cm$ and $c_p = @cp$. They differ in size, so their
          costs of capacity are @k1, @k2 and @k3.
        (a) What does the retailer do with each?
        (b) Below what material cost does it print some of the third?
      solution: |
        (a) [3] The thresholds are $c_m - c_p = @low$ and $k^* = @high$.
        (a) [3] It @!m1 with the first, @!m2 with the second, and @!m3 with the third.
        (b) [4] Solve $k^* = @k3$ for the material cost: $c_p = @!most$.

    - number: 2
      title: A higher retail price
      kind: derivation
      ranges:
        cm: [30, 50, 5]
        cp: [10, 40, 5]
        r: [80, 120, 10]
      values: |
        rise = (r + cm) * (r**2 - r * cm + 2 * cm * cp) / (4 * r**3)
      model: |
        given 0 < c_m < r, 0 < c_p < r
        define K(r) = (r - c_p)\left(\frac{r + c_m}{2r}\right)^2
      text: |
        A higher retail price widens the margin on a print, but it also makes a stockout less
          likely. Let $c_m < r$ and $c_p < r$, and write $K(r)$ for the threshold $k^*$.
        (a) Derive $K'(r)$, as a product.
        (b) Which effect wins? What does the slope tend to as $r$ grows?
        (c) Evaluate it for $r = @r$, $c_m = @cm$ and $c_p = @cp$.
      solution: |
        (a) [5] $$K'(r) = \frac{(r + c_m)(r(r - c_m) + 2c_mc_p)}{4r^3}$$
        (b) [3] The margin wins, since every factor is positive: $$K'(r) > 0$$ The slope tends to
          $1/4$.
        (c) [2] It is @!rise.

    - number: 3
      title: Where should the vendor cut?
      kind: decision
      ranges:
        r: [80, 120, 10]
        cm: [30, 50, 5]
        cp: [30, 50, 5]
        k: [34, 44, 2]
        cost: [1.2, 2.8, 0.2]
      values: |
        u = (r + cm) / (2 * r)
        gap = k - (r - cp) * u**2
        material = gap / u**2
        pick = "material" if material < cost * gap else "capacity"
      require: 2 < gap and material < cp - 1 and abs(1 / u**2 - cost) > 0.05
      text: |
        Take $r = @r$, $c_m = @cm$, $c_p = @cp$ and $k = @k$. The retailer buys no printers, and a
          vendor wants to change that. Its research can take a dollar off $c_p$ for 1 million, or a
          dollar off $k$ for @cost million.
        (a) How far must it cut $k$ alone? How far $c_p$ alone?
        (b) Which is the cheaper way? Why is a dollar of each not worth the same?
      solution: |
        (a) [3] With $u = @u$, $k$ is @!gap above the threshold.
        (a) [3] A dollar off $c_p$ raises the threshold by only $u^2$, so it takes @!material.
        (b) [2] It is cheaper to cut the cost of @!pick.
        (b) [2] Capacity is paid for in every season, and material only when a unit is printed.

- chapter: 24
  page: arbabian/09-who-should-own-the-printers
  setting: >-
    A product sells at $r$, and its demand is uniform on $[0, U]$. A molded unit costs $c_m$. A
    printed one costs $c_p$ in material, and $k$ for its capacity. A factory produces before
    demand is known. A store buys capacity before, and prints only what it sells.
  formulas:
    - >-
      Expected sales from $q$ units are $q - q^2/(2U)$. A newsvendor with price $p$ and cost $c$
      orders $U(1 - c/p)$, and earns $U(p - c)^2/(2p)$.
    - >-
      A single firm buys printers for its store if $k < (r - c_p)c_m/r$. A manufacturer and a
      separate retailer do if $k < (r - c_p)((r + c_m)/(2r))^2$.
  problems:
    - number: 1
      title: Moving the printers
      kind: computation
      ranges:
        r: [80, 120, 10]
        cp: [20, 40, 5]
        k: [10, 20, 5]
        U: [100, 300, 100]
      values: |
        q = U * (1 - (cp + k) / r)
        y = U * (1 - k / (r - cp))
        factory = U * (r - cp - k) ** 2 / (2 * r)
        store = U * (r - cp - k) ** 2 / (2 * (r - cp))
      text: |
        One firm owns both the factory and the store, and prints everything. Take $U = @U$,
          $r = @r$, $c_p = @cp$ and $k = @k$.
        (a) Find its capacity and profit with the printers at the factory.
        (b) Find both with the printers in the store. Why is the capacity larger?
      solution: |
        (a) [4] It is a newsvendor with the cost $c_p + k$: @!q units, and @!factory dollars.
        (b) [4] Its price is now $r - c_p$ and its cost $k$: @!y units, and @!store dollars.
        (b) [2] An unused unit now wastes only its capacity, and no material.

    - number: 2
      title: Small printers cost more
      kind: derivation
      ranges:
        r: [80, 120, 10]
        cp: [20, 40, 5]
        k: [5, 15, 5]
      values: |
        most = (r - cp) - (r - cp - k) * sqrt((r - cp) / r)
      model: |
        given U > 0, k > 0, c_p > 0, r > c_p + k, 0 < j < r - c_p
        define F = \frac{U(r - c_p - k)^2}{2r}
        define S(j) = \frac{U(r - c_p - j)^2}{2(r - c_p)}
      text: |
        One firm prints everything. Capacity costs $k$ a unit at the factory, and $j$ in the store,
          where the machines are smaller. Both are below $r - c_p$.
        (a) Derive the ratio of its profit $S$ in the store to its profit $F$ at the factory.
        (b) Derive the highest $j$ at which the store is no worse. What is it as $c_p$ tends to 0,
          and why?
        (c) Evaluate it for $r = @r$, $c_p = @cp$ and $k = @k$.
      solution: |
        (a) [4] Each is a newsvendor's profit, so
          $$\frac{S(j)}{F} = \frac{r}{r - c_p}\left(\frac{r - c_p - j}{r - c_p - k}\right)^2$$
        (b) [3] The ratio falls with $j$, and
          $$S\left(r - c_p - (r - c_p - k)\sqrt{\frac{r - c_p}{r}}\right) = F$$
        (b) [1] It tends to $k$. With free material, waiting for demand saves nothing.
        (c) [2] $j = @!most$.

    - number: 3
      title: After the merger
      kind: decision
      ranges:
        r: [80, 120, 10]
        cm: [20, 35, 5]
        cp: [20, 40, 5]
        k: [14, 34, 1]
      values: |
        one = (r - cp) * cm / r
        two = (r - cp) * ((r + cm) / (2 * r)) ** 2
        before = 100 * (r - cm) / (2 * r)
        after = 2 * before
        pick = "keep some printers" if k < one else "sell the printers"
      require: cm - cp < k < two - 1 and abs(k - one) > 0.5
      text: |
        Take $U = 100$, $r = @r$, $c_m = @cm$, $c_p = @cp$ and $k = @k$. A manufacturer buys the
          retailer to which it has been selling cases and the right to print them.
        (a) Show that the retailer had printers. What should the merged firm do with them?
        (b) With no printers, what would the stock be before the merger, and after? Use this to
          explain why the thresholds differ.
      solution: |
        (a) [3] Two firms print when $k$ is below @!two, as it is.
        (a) [3] One firm prints only below @!one, so it should @!pick.
        (b) [2] The stock would be @!before before, and @!after after.
        (b) [2] The wholesale markup keeps the shelf short. That leaves more work for a printer than
          a single firm would leave.

    - number: 4
      title: Negotiating over a design
      kind: project
      text: |
        A toy maker and a chain of stores are to agree on printing in the stores. Choose a skewed
          demand, such as a gamma, and costs at which the retailer both stocks and prints. Use
          `amops.supply_chain`, and write three pages as an adviser to one side.
        (a) Find what each firm earns with no printers, with printers at the factory, and with
          printers in the store. Compare the totals with a single firm's.
        (b) Show how the split moves with the retailer's outside option, and with the spread of
          demand.
        (c) Propose a contract under which both earn more than in any of the three, and say what
          each side must be able to observe.
      solution: |
        (a) [6] The three equilibria use the same inputs. Gains to the chain are told from transfers
          within it.
        (b) [7] The prices are set anew at each point. The range in which the outside option binds
          is found and explained.
        (c) [7] The retailer's best response to the contract is computed, not assumed. The counting
          of prints, or of sales, is discussed.
