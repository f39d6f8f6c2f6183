- chapter: 40
  page: synthesis/when-printing-pays
  setting: >-
    A conventional unit costs $c$. A print's *premium* is what it costs beyond that. Leave the
    wait for a print aside, unless a problem gives it.
  formulas:
    - >-
      Ordering and holding cost $\sqrt{2K\lambda h}$ at the best lot. Variants and misfit cost
      $\sqrt{2kK}$ a customer at the best variety. A newsvendor who sells at $r$ runs out with
      probability $c/r$.
  problems:
    - number: 1
      title: What does a print replace?
      kind: computation
      ranges:
        c: [20, 50, 10]
        lam: [100, 400, 100]
        K: [20, 60, 20]
        k: [20, 60, 20]
        F: [0.25, 1, 0.25]
        r: [120, 200, 20]
        m: [2, 6, 2]
      values: |
        stock = sqrt(2 * K * 0.25 * c / lam)
        fit = sqrt(2 * k * F)
        sale = r - c - m * r / c
      text: |
        Take $c = @c$. Find the highest premium that a print can bear in each case.
        (a) It replaces a stocked unit. Demand is @lam a year, an order costs @K dollars, and
          holding a unit for a year costs a quarter of $c$.
        (b) It replaces a near fit. Misfit costs $k = @k$ over the whole line of tastes, and a
          variant costs $K = @F$ a customer.
        (c) It replaces a newsvendor's lost sale, at the price @r. A first unit of printing capacity
          costs @m dollars.
      solution: |
        (a) [3] Divide the cost of the best lot by demand: @!stock dollars.
        (b) [3] $\sqrt{2kK} = @!fit$.
        (c) [4] The capacity is used with chance $c/r$, and then earns the price less the print's
          cost. It breaks even at a premium of @!sale.

    - number: 2
      title: The long tail
      kind: derivation
      ranges:
        K: [20, 60, 10]
        h: [4, 12, 2]
        d: [4, 12, 2]
        b: [20, 60, 20]
        t: [0.05, 0.2, 0.05]
      values: |
        lam = 2 * K * h / (d + b * t) ** 2
      model: |
        given K > 0, h > 0, \lambda > 0, \delta > 0, b > 0, t > 0
        define S = \sqrt{2K\lambda h}
        define P = \lambda(\delta + bt)
        define x = \frac{2Kh}{(\delta + bt)^2}
      text: |
        Products differ only in their steady demand $\lambda$. Each can be stocked in its best lots,
          with an order cost $K$ and a holding cost $h$. Or it can be printed at a premium $\delta$,
          while the customer waits a time $t$ at a cost of $b$ per unit of time. There is no queue.
        (a) Derive the demand $x$ below which a product should be printed.
        (b) Show that the saving is greatest for a product with a quarter of that demand.
        (c) Find $x$ for $K = @K$, $h = @h$, $\delta = @d$, $b = @b$ and $t = @t$.
      solution: |
        (a) [4] Printing costs $P = \lambda(\delta + bt)$, and stocking $S = \sqrt{2K\lambda h}$. So
          $$P < S \iff \lambda < \frac{2Kh}{(\delta + bt)^2}$$
        (b) [4] The saving is concave in $\lambda$, and
          $$\frac{\partial}{\partial\lambda}(S - P) = 0 \iff \lambda = \frac{x}{4}$$
        (c) [2] $x = @!lam$.

    - number: 3
      title: One printer, two uses
      kind: decision
      ranges:
        mu: [10, 20, 5]
        b: [20, 40, 10]
        s1: [10, 16, 2]
        s2: [18, 30, 4]
        x2: [2, 4, 1]
      values: |
        total = mu * (1 - 1 / sqrt(2 * s1 * mu / b - 1))
        x1 = total - x2
        gain = s1 * x1 + s2 * x2 - b * total / mu - b * total**2 / (2 * mu * (mu - total))
      require: x1 > 0.5
      text: |
        A printer makes @mu units a week, in a fixed time each, for Poisson orders. Each waiting
          customer costs @b dollars a week. At a load $\rho$, waiting therefore costs
          $@b(\rho + \rho^2/(2(1 - \rho)))$ a week. A print that replaces a stocked spare saves @s1
          dollars, and there is no end of those. One that replaces a lost sale saves @s2, but there
          are only @x2 such orders a week.
        (a) How many prints of each kind should it make a week, and what does it then gain?
        (b) One more lost sale a week turns up. What is it worth? Explain.
      solution: |
        (a) [2] Both kinds use the printer alike, so it takes all the lost sales first.
        (a) [3] It adds spares until the marginal cost of waiting is @s1, at a total of @total. That
          is @!x1 spares.
        (a) [2] The gain is @!gain dollars.
        (b) [3] Only $@s2 - @s1$ dollars. The best load stays the same, so the new order displaces a
          spare.

    - number: 4
      title: Should this firm print?
      kind: project
      text: |
        Choose a firm or a product for which public sources describe a use of 3D printing. Write
          five pages, and hand in a notebook that reproduces every number.
        (a) Say what a print replaces there, and choose the model of this book that fits. Name the
          assumption that fits worst.
        (b) Estimate the inputs, and find the highest premium and the lowest speed at which printing
          pays.
        (c) Change the model to mend that assumption. Derive one result about the new model, check
          it with the checker, and say whether the decision changes.
      solution: |
        (a) [5] The choice is argued from the decision that the firm faces, and one other model is
          ruled out with a reason.
        (b) [7] Sourced inputs are told from guesses. The conventional option is optimized too, and
          the thresholds come with ranges.
        (c) [8] The result follows from stated definitions, passes the checker, and reduces to the
          book's in a special case.
