#include "map/certificate.h"

#include "base/text.h"
#include "map/determinant.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>

namespace harmap
{
  namespace
  {
    using Verdict = Certificate::Verdict;

    /** The cells along each side of the block that makes one job. */
    constexpr unsigned int job_width = 16;

    struct Job
    {
      unsigned int patch;
      CellBlock block;
      std::vector<Sign> faults = {};
    };

    /** A fault as numbers, to be sent between ranks and sorted: minus the
     * verdict, the least value, the patch, u and v. */
    using Record = std::array<double, 5>;

    Record
    record(const unsigned int patch, const Sign &sign)
    {
      return {-static_cast<double>(sign.verdict),
              sign.least,
              static_cast<double>(patch),
              sign.at.x,
              sign.at.y};
    }

    /** Halves a block until the quick test passes or single cells are left. */
    void
    find_faults(const Determinant &det,
                const CellBlock &block,
                std::vector<Sign> &faults)
    {
      if (det.is_clearly_positive(block))
        return;
      const unsigned int m = block.end[0] - block.begin[0],
                         n = block.end[1] - block.begin[1];
      if (m * n == 1)
        {
          const Sign sign = det.sign(block.begin);
          if (sign.verdict != Verdict::valid)
            faults.push_back(sign);
          return;
        }
      const unsigned int d = m > n ? 0 : 1;
      CellBlock lower = block, upper = block;
      lower.end[d] = upper.begin[d] = (block.begin[d] + block.end[d]) / 2;
      find_faults(det, lower, faults);
      find_faults(det, upper, faults);
    }

    /** The faults of all ranks' jobs. */
    std::vector<Record>
    gather_faults(const std::vector<Job> &jobs, const Ranks &ranks)
    {
      constexpr unsigned int length = std::tuple_size_v<Record>;
      std::vector<double> counts(ranks.size());
      for (const Job &job : jobs)
        counts[ranks.rank()] += length * job.faults.size();
      ranks.sum(counts);
      std::vector<int> offsets(ranks.size() + 1);
      std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);

      std::vector<double> numbers(offsets.back());
      auto next = numbers.begin() + offsets[ranks.rank()];
      for (const Job &job : jobs)
        for (const Sign &sign : job.faults)
          next = std::copy_n(record(job.patch, sign).begin(), length, next);
      ranks.gather(numbers.data(), offsets);

      std::vector<Record> records(numbers.size() / length);
      for (std::size_t i = 0; i < records.size(); ++i)
        std::copy_n(&numbers[i * length], length, records[i].begin());
      return records;
    }
  } // namespace

  Certificate
  certify(const WeightedPatches &patches, const Ranks &ranks)
  {
    std::vector<std::optional<Determinant>> dets(patches.size());
    parallel_for(patches.size(),
                 [&](const std::size_t k) { dets[k].emplace(patches[k]); });
    std::vector<Job> jobs;
    for (unsigned int k = 0; k < dets.size(); ++k)
      {
        const unsigned int m = dets[k]->n_cells(0), n = dets[k]->n_cells(1);
        for (unsigned int j = 0; j < n; j += job_width)
          for (unsigned int i = 0; i < m; i += job_width)
            jobs.push_back(
              {k,
               {{i, j},
                {std::min(i + job_width, m), std::min(j + job_width, n)}}});
      }
    ranks.share(jobs.size(), [&](const std::size_t i) {
      find_faults(*dets[jobs[i].patch], jobs[i].block, jobs[i].faults);
    });

    std::vector<Record> records = gather_faults(jobs, ranks);
    for (unsigned int k = 0; k < dets.size(); ++k)
      if (!dets[k]->is_finite())
        records.push_back(record(k,
                                 {Verdict::folded,
                                  -std::numeric_limits<double>::infinity(),
                                  {0.5, 0.5}}));
    std::sort(records.begin(), records.end());

    Certificate certificate;
    for (const Record &r : records)
      certificate.faults.push_back(
        {static_cast<unsigned int>(r[2]),
         {r[3], r[4]},
         static_cast<Verdict>(static_cast<int>(-r[0]))});
    if (!records.empty())
      certificate.verdict = certificate.faults[0].verdict;
    return certificate;
  }

  Certificate
  completed(Certificate of_cells,
            std::vector<Curve> sides,
            const std::vector<Map::Interface> &interfaces,
            const Seams seams)
  {
    if (of_cells.verdict == Verdict::valid)
      if (const auto fault = find_overlap(std::move(sides), interfaces, seams))
        return {fault->verdict, {*fault}};
    return of_cells;
  }

  Certificate
  certify(const Map &map, const Ranks &ranks)
  {
    std::vector<Curve> sides;
    const WeightedPatches patches(map);
    for (std::size_t k = 0; k < patches.size(); ++k)
      for (unsigned int side = 0; side < 4; ++side)
        sides.push_back(side_curve(patches[k], side));
    // With its cracks closed, the map has to be one to one as well.
    std::vector<Map::Interface> touching = map.interfaces();
    touching.insert(touching.end(),
                    map.features().cracks.begin(),
                    map.features().cracks.end());
    return completed(
      certify(patches, ranks), std::move(sides), touching, Seams::forbidden);
  }

  Certificate
  certify(const Map &map)
  {
    return certify(map, Ranks());
  }

  std::string
  describe(const Certificate::Fault &fault, const WeightedPatches &patches)
  {
    using Cause = Certificate::Cause;
    const char *what = "it turns over";
    if (fault.verdict == Verdict::singular)
      what = "det J vanishes";
    else if (fault.verdict == Verdict::torn)
      what = fault.cause == Cause::interface ?
               "the two sides of an interface are apart" :
               "the boundary has a gap";
    else if (fault.cause == Cause::vertex)
      what = "the patches wind more than once round the vertex";
    else if (fault.cause == Cause::boundary)
      what = "the boundary crosses or touches itself";
    else if (fault.cause == Cause::nesting)
      what = "one part lies on another";
    return concat(what,
                  " at ",
                  evaluate(patches[fault.patch], fault.at, 0).value,
                  ", in patch ",
                  fault.patch,
                  " at (u, v) = ",
                  fault.at);
  }

} // namespace harmap
