#pragma once

namespace harmap
{
  /**
   * Keeps OpenBLAS and OpenMP, where the solvers use them, on the calling
   * thread for as long as it lives. Their own threads ignore the thread limit,
   * gain nothing on blocks of our size, and spin between calls.
   */
  class SerialLibraries
  {
  public:
    SerialLibraries();
    SerialLibraries(const SerialLibraries &) = delete;
    ~SerialLibraries();

  private:
    int openmp_levels;
  };
} // namespace harmap
