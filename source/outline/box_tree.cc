#include "outline/box_tree.h"

namespace harmap
{
  BoxTree::BoxTree(const std::vector<Box> &boxes)
  {
    std::vector<Node> leaves;
    leaves.reserve(boxes.size());
    for (unsigned int i = 0; i < boxes.size(); ++i)
      leaves.push_back({boxes[i], 0, i});
    if (!leaves.empty())
      build(leaves.data(), leaves.data() + leaves.size());
  }

  void
  BoxTree::build(Node *const first, Node *const last)
  {
    Box all, centres;
    for (const Node *leaf = first; leaf != last; ++leaf)
      {
        all.add(leaf->box.low);
        all.add(leaf->box.high);
        centres.add(leaf->box.centre());
      }
    const unsigned int end = nodes.size() + 2 * (last - first) - 1;
    nodes.push_back({all, end, first->item});
    if (last - first == 1)
      return;

    const Point spread = centres.high - centres.low;
    const unsigned int axis = spread.y > spread.x;
    Node *const middle = first + (last - first) / 2;
    std::nth_element(first, middle, last, [axis](const Node &a, const Node &b) {
      return a.box.centre()[axis] < b.box.centre()[axis];
    });
    build(first, middle);
    build(middle, last);
  }

  void
  BoxTree::search(const Box &region,
                  const std::function<void(unsigned int)> &visit) const
  {
    for (unsigned int i = 0; i < nodes.size();)
      if (!nodes[i].box.meets(region))
        i = nodes[i].end;
      else
        {
          if (nodes[i].end == i + 1)
            visit(nodes[i].item);
          ++i;
        }
  }
} // namespace harmap
