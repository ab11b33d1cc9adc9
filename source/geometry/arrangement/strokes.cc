#include "geometry/arrangement/strokes.h"

namespace harmap
{
  namespace
  {
    /** At a vertex, only so many of the strokes that end nearest are candidates
     * for a corner. */
    constexpr std::size_t most_stations = 8;

    /** An overshoot ends at a joint that turns by more than 30 degrees, of
     * which this is the cosine. */
    constexpr double smooth_cosine = 0.866;

    /** Curves part in a fork up to 6 degrees, of which this is the cosine. */
    constexpr double fork_cosine = 0.9945;

    /** Each round sets aside one stroke in so many of those with an open tip,
     * or at least one. This and the most rounds bound the time for a heap of
     * lines. */
    constexpr std::size_t round_divisor = 32, most_rounds = 1000;

    /** What an overshoot takes from the worth of a loop: its length, but among
     * long construction lines so little that their loop keeps some. */
    constexpr double overshoot_price = 1, construction_price = 0.1;

    /** Bounds the trials, each of which costs at most the strokes times the
     * corners, to about a second. */
    constexpr std::size_t most_work = 1000000000;

    /** A vertex as it is seen from a tip of a stroke. The tips of stroke s have
     * the numbers 2 s and 2 s + 1. */
    struct Station
    {
      double overshoot;
      unsigned int tip;
      /** The steps of the overshoot. */
      std::size_t n_steps;
    };

    using Corner = std::array<Station, 2>;

    double
    overshoot_of(const Corner &corner)
    {
      return corner[0].overshoot + corner[1].overshoot;
    }

    /** Whether a curve starts along one that passes through a vertex. Then the
     * sources do not tell which goes on, as the piece before may stand for
     * both. */
    bool
    is_fork(const unsigned int passing,
            const std::vector<unsigned int> &star,
            const Network &network)
    {
      for (const unsigned int end : star)
        if (end == 0 || !network.is_continued((end - 1) / 2))
          for (const unsigned int own : {2 * passing + 1, 2 * passing + 2})
            if (dot(network.heading(end), network.heading(own)) > fork_cosine)
              return true;
      return false;
    }

    /** Chooses among the corners that open strokes could turn. */
    class Matching
    {
    public:
      /** The corners are in the order of preference. The strokes that are set
       * @p aside are in no loop with the others. */
      Matching(const std::vector<Walk> &strokes,
               const std::vector<Corner> &corners,
               std::vector<bool> aside)
        : strokes(strokes)
        , corners(corners)
        , is_aside(std::move(aside))
      {
        // A stray line may take the tip that a loop needs. It shows by its
        // other tip, which finds no good corner.
        for (std::size_t round = 0; round < most_rounds; ++round)
          {
            chosen.clear();
            n_parted.assign(2 * strokes.size(), no_index);
            choose(false);
            if (!set_aside_worst())
              break;
          }
        choose(true);
      }

      /** The length that is left of each stroke in a loop, less the price of
       * its overshoots. */
      double
      worth(const std::vector<double> &lengths, const double price) const
      {
        double sum = 0;
        for (const Corner &corner : chosen)
          for (const Station &station : corner)
            if (!is_aside[station.tip / 2])
              sum +=
                lengths[station.tip / 2] / 2 - (1 + price) * station.overshoot;
        return sum;
      }

      std::vector<Corner> chosen;

    private:
      bool
      is_among(const Corner &corner, const bool aside) const
      {
        return is_aside[corner[0].tip / 2] == aside &&
               is_aside[corner[1].tip / 2] == aside;
      }

      /** Whether a tip is unused, and something would be left of its stroke. */
      bool
      is_open(const Station &own, const Station &other) const
      {
        const std::size_t opposite =
          other.tip == (own.tip ^ 1)        ? other.n_steps :
          n_parted[own.tip ^ 1] == no_index ? 0 :
                                              n_parted[own.tip ^ 1];
        return n_parted[own.tip] == no_index &&
               own.n_steps + opposite < strokes[own.tip / 2].size();
      }

      void
      choose(const bool aside)
      {
        for (const Corner &corner : corners)
          if (is_among(corner, aside) && is_open(corner[0], corner[1]) &&
              is_open(corner[1], corner[0]))
            for (const Station &station : chosen.emplace_back(corner))
              n_parted[station.tip] = station.n_steps;
      }

      /** Gives whether any stroke has an open tip. */
      bool
      set_aside_worst()
      {
        // The place of each open tip's best corner in the order.
        std::vector<std::size_t> best(n_parted.size(), corners.size());
        for (std::size_t c = corners.size(); c-- > 0;)
          for (const unsigned int k : {0, 1})
            if (is_among(corners[c], false) &&
                is_open(corners[c][k], corners[c][1 - k]))
              best[corners[c][k].tip] = c;
        std::vector<std::pair<std::size_t, unsigned int>> open;
        for (unsigned int tip = 0; tip < best.size(); ++tip)
          if (n_parted[tip] == no_index && !is_aside[tip / 2])
            open.emplace_back(best[tip], tip / 2);
        std::sort(open.rbegin(), open.rend());
        for (std::size_t k = 0; k < open.size(); ++k)
          if (open[0].first == corners.size() ?
                open[k].first == corners.size() :
                k <= open.size() / round_divisor)
            is_aside[open[k].second] = true;
        return !open.empty();
      }

      const std::vector<Walk> &strokes;
      const std::vector<Corner> &corners;
      std::vector<bool> is_aside;
      /** For each tip, the steps of its overshoot; no_index if it is open. */
      std::vector<unsigned int> n_parted;
    };

    /** A stray line from a corner across a loop may take both tips that the
     * loop needs. But it has an overshoot, or is a short cut, so the loops gain
     * when it is set aside. */
    std::vector<Corner>
    best_corners(const std::vector<Walk> &strokes,
                 const std::vector<double> &lengths,
                 const std::vector<Corner> &corners)
    {
      std::vector<bool> is_aside(strokes.size()), is_tried(strokes.size());
      const Matching first(strokes, corners, is_aside);
      std::vector<Corner> best = first.chosen;
      const double price = first.worth(lengths, 2 * overshoot_price) > 0 ?
                             overshoot_price :
                             construction_price;
      double worth = first.worth(lengths, price);
      for (std::size_t work = 0; work < most_work;
           work += strokes.size() * corners.size())
        {
          Station suspect{0, 0, 0};
          for (const Corner &corner : best)
            for (const Station &station : corner)
              if (!is_tried[station.tip / 2] &&
                  station.overshoot > suspect.overshoot)
                suspect = station;
          if (suspect.overshoot == 0)
            break;
          is_tried[suspect.tip / 2] = is_aside[suspect.tip / 2] = true;
          const Matching trial(strokes, corners, is_aside);
          // Sums in another order differ by round-off.
          if (trial.worth(lengths, price) > (1 + 1e-12) * worth)
            {
              worth = trial.worth(lengths, price);
              best = trial.chosen;
            }
          else
            is_aside[suspect.tip / 2] = false;
        }
      return best;
    }
  } // namespace

  Strokes::Strokes(const Network &network)
    : network(network)
    , stars(network.stars())
    , partner(2 * network.curves().size(), no_index)
  {
    const Stretches &curves = network.curves();
    for (unsigned int c = 0; c < curves.size(); ++c)
      {
        const Curve &curve = curves[c].curve;
        lengths.push_back(
          arc_length(curve, curve.basis.front(), curve.basis.back()));
        if (network.is_continued(c) &&
            !is_fork(c, stars[network.vertex(2 * c + 1)], network))
          join(2 * c + 1, 2 * c + 2);
      }
    for (const std::vector<unsigned int> &star : stars)
      if (star.size() == 2)
        join(star[0], star[1]);
  }

  void
  Strokes::turn_corners()
  {
    std::vector<Walk> strokes = all();
    strokes.erase(
      std::remove_if(strokes.begin(),
                     strokes.end(),
                     [&](const Walk &walk) { return is_closed(walk); }),
      strokes.end());
    // Of equal corners, those of the longest strokes go first.
    std::stable_sort(
      strokes.begin(), strokes.end(), [&](const Walk &a, const Walk &b) {
        return length(a) > length(b);
      });
    // The end with which a stroke leaves a vertex, so many steps from a tip.
    const auto from_tip = [&](const unsigned int tip, const std::size_t k) {
      const Walk &walk = strokes[tip / 2];
      return tip % 2 == 0 ? walk[k].tail() : walk.rbegin()[k].head();
    };

    std::map<unsigned int, std::vector<Station>> stations;
    for (unsigned int tip = 0; tip < 2 * strokes.size(); ++tip)
      {
        double overshoot = 0;
        for (std::size_t k = 0; k < strokes[tip / 2].size(); ++k)
          {
            const unsigned int end = from_tip(tip, k);
            if (stars[network.vertex(end)].size() > 2)
              stations[network.vertex(end)].push_back({overshoot, tip, k});
            else if (k > 0 &&
                     -dot(network.heading(end), network.heading(partner[end])) <
                       smooth_cosine)
              break;
            overshoot += lengths[end / 2];
          }
      }

    std::vector<Corner> corners;
    for (auto &[vertex, here] : stations)
      {
        std::stable_sort(
          here.begin(), here.end(), [](const Station &a, const Station &b) {
            return a.overshoot < b.overshoot;
          });
        for (std::size_t j = 0; j < std::min(here.size(), most_stations); ++j)
          for (std::size_t i = 0; i < j; ++i)
            if (here[i].tip != here[j].tip)
              corners.push_back({here[i], here[j]});
      }
    std::stable_sort(
      corners.begin(), corners.end(), [](const Corner &a, const Corner &b) {
        return overshoot_of(a) < overshoot_of(b);
      });

    std::vector<double> totals(strokes.size());
    std::transform(strokes.begin(),
                   strokes.end(),
                   totals.begin(),
                   [&](const Walk &walk) { return length(walk); });
    for (const Corner &corner : best_corners(strokes, totals, corners))
      {
        for (const auto &[overshoot, tip, n_steps] : corner)
          {
            const unsigned int end = from_tip(tip, n_steps);
            for (std::size_t k = 0; k < n_steps; ++k)
              parted[end].push_back(
                {from_tip(tip, k) / 2, from_tip(tip, k) % 2 == 1});
            if (n_steps > 0)
              partner[partner[end]] = no_index;
          }
        join(from_tip(corner[0].tip, corner[0].n_steps),
             from_tip(corner[1].tip, corner[1].n_steps));
      }
  }

  double
  Strokes::length(const Walk &walk) const
  {
    double sum = 0;
    for (const Step step : walk)
      sum += lengths[step.curve];
    return sum;
  }

  std::vector<Walk>
  Strokes::overshoots(const Walk &walk) const
  {
    std::vector<Walk> found;
    for (const Step step : walk)
      for (const unsigned int end : {step.tail(), step.head()})
        if (const auto entry = parted.find(end); entry != parted.end())
          found.push_back(entry->second);
    return found;
  }

  void
  Strokes::join(const unsigned int a, const unsigned int b)
  {
    partner[a] = b;
    partner[b] = a;
  }
} // namespace harmap
