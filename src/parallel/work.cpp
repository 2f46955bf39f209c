#include "parallel/work.hpp"

#include <algorithm>
#include <bit>

namespace mobiq {
namespace {

void append(const Piece& piece, std::vector<std::uint64_t>& words) {
  words.insert(words.end(),
               {piece.task, piece.begin, piece.end, std::bit_cast<std::uint64_t>(piece.cost)});
}

Piece read_piece(const std::uint64_t*& word) {
  word += 4;
  return {word[-4], word[-3], word[-2], std::bit_cast<double>(word[-1])};
}

}  // namespace

Message to_message(const Assignment& assignment) {
  Message message{assignment_message,
                  {assignment.thread, std::bit_cast<std::uint64_t>(assignment.seconds)}};
  for (const Piece& piece : assignment.pieces) append(piece, message.words);
  return message;
}

Assignment to_assignment(const Message& message) {
  const auto& words = message.words;
  Assignment assignment{words[0], std::bit_cast<double>(words[1]), {}};
  for (const auto* word = words.data() + 2; word != words.data() + words.size();) {
    assignment.pieces.push_back(read_piece(word));
  }
  return assignment;
}

Message to_message(const Report& report) {
  Message message{
      report_message,
      {report.thread, std::bit_cast<std::uint64_t>(report.seconds), report.undone.size()}};
  for (const Piece& piece : report.undone) append(piece, message.words);
  for (const auto& [piece, result] : report.done) {
    append(piece, message.words);
    message.words.push_back(result.size());
    message.words.insert(message.words.end(), result.begin(), result.end());
  }
  if (report.failure) message.text = report.failure->encoded();
  return message;
}

Report to_report(const Message& message) {
  const auto& words = message.words;
  Report report{words[0], std::bit_cast<double>(words[1]), {}, {}, {}};
  const auto* word = words.data() + 3;
  while (report.undone.size() < words[2]) report.undone.push_back(read_piece(word));
  while (word != words.data() + words.size()) {
    const Piece piece = read_piece(word);
    const std::uint64_t size = *word++;
    report.done.push_back({piece, {word, word + size}});
    word += size;
  }
  if (!message.text.empty()) report.failure = Failure::decoded(message.text);
  return report;
}

}  // namespace mobiq
