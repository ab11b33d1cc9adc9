#pragma once
#include <harmap/exceptions.h>

#include <gtest/gtest.h>

#include <string>
#include <vector>

namespace harmap
{
  inline void
  expect_words(const std::string &text, const std::vector<std::string> &words)
  {
    for (const std::string &word : words)
      if (text.find(word) == std::string::npos)
        ADD_FAILURE() << "'" << word << "' is missing from: " << text;
  }

  /** Expects an InputError whose message holds each of the words. */
  template <typename Action>
  void
  expect_input_error(const Action &action,
                     const std::vector<std::string> &words)
  {
    try
      {
        action();
        ADD_FAILURE() << "no InputError with '" << words.at(0) << "'";
      }
    catch (const InputError &error)
      {
        expect_words(error.what(), words);
      }
  }
} // namespace harmap
