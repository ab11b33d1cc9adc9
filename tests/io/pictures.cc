#include "io/drawing_text.h"

namespace harmap
{
  namespace
  {
    std::string
    disc(const std::string &attributes)
    {
      return "<circle cx='5' cy='5' r='1' " + attributes + "/>";
    }

    /** Four squares with the areas 1, 4, 16 and 64, under a style sheet. */
    std::string
    styled(const std::string &css)
    {
      return svg("<style>" + css +
                 "</style><g id='top'><rect id='a' class='x y' width='1' "
                 "height='1'/><g><rect id='b' lang='en-GB' x='10' width='2' "
                 "height='2'/></g><rect id='c' x='20' width='4' height='4' "
                 "style='fill: red'/><path id='d' d='M30 0h8v8h-8z'/></g>");
    }
  } // namespace

  TEST_F(Svg, KnowsWhiteInEverySpelling)
  {
    for (const char *white : {"WHITE",
                              "#FfF",
                              "#ffff",
                              "#fefefe",
                              "#ffffffff",
                              "rgb(255 255 255)",
                              "rgb(100%, 100%, 100%)",
                              "rgba(300,255,255,1.0)",
                              "rgb(255 255 255 / 100%)",
                              "hsl(0, 0%, 100%)",
                              "hsla(1turn 50% 100% / 1)",
                              "hwb(0 100% 0%)",
                              "lab(100 0 0)",
                              "oklch(1 0 0)",
                              "color(srgb 1 1 1)",
                              "currentColor",
                              "var(--paper)",
                              "var(--no, white)",
                              "url(#pale)",
                              "url(#no) white",
                              "no-colour"})
      expect_area(svg(square +
                      "<linearGradient id='stops'><stop "
                      "stop-color='#fff'/></linearGradient><radialGradient "
                      "id='pale' href='#stops'/><g color='white' "
                      "style='--paper: #fff' fill='white'>" +
                      disc(concat("style='fill:", white, "'")) + "</g>"),
                  100 - pi);
    for (const char *other : {"snow",
                              "#fff8",
                              "#ffe",
                              "hsl(0 0% 95%)",
                              "rgba(255,255,255,.3)",
                              "transparent",
                              "none",
                              "url(#no)"})
      expect_area(svg(square + disc(concat("fill='", other, "'"))), 100);
    expect_error(svg(square + disc("fill='color-mix(in srgb, red, blue)'")),
                 {"color-mix", "not understood"});
  }

  TEST_F(Svg, ComposesOpacities)
  {
    expect_area(svg(square + disc("fill='white' fill-opacity='.3'")), 100);
    expect_words(notes, {"translucent"});
    expect_area(
      svg(square + "<g opacity='50%'>" + disc("fill='white'") + "</g>"), 100);
    expect_area(
      svg("<g opacity='.5'>" + square + disc("fill='white'") + "</g>"),
      100 - pi);
    expect_area(svg(disc("") + "<circle r='9' fill='#00000001'/>"), pi);
  }

  TEST_F(Svg, FollowsSelectorsAndTheCascade)
  {
    for (const auto &[selector, hidden] :
         std::vector<std::pair<std::string, double>>{
           {"rect[id=\"c\"]", 16},
           {"[lang|=en]", 4},
           {"[class~='y'], [d^=M30]", 65},
           {"#top > rect", 17},
           {"#top rect", 21},
           {"g + rect", 16},
           {".x ~ *:last-child", 64},
           {"rect:first-child", 5},
           {"rect:nth-of-type(2)", 16},
           {"#top > :nth-child(2n)", 68},
           {"rect:not(.x)", 20},
           {":root > g > path", 64},
           {"rect:hover", 0}})
      expect_area(styled(selector + "{display: none}"), 85 - hidden);
    expect_area(styled("#c {fill: none}"), 85);
    expect_area(styled("rect {fill: none !important} #a {fill: red}"), 64);
    expect_area(
      styled(
        "@media print {#a {display: none}} @media screen {#b {display: none}}"),
      81);
    expect_area(styled("#a {width: 3px}"), 87);
    expect_area(styled("a::before {font-size: 3px}"), 85);
    expect_error(styled("g:has(path) {display: none}"),
                 {"selector 'g:has(path)'"});
    expect_error(styled("@media (min-width: 9px) {#a {display: none}}"),
                 {"depends on '@media"});
    expect_error(styled("@import 'other.css';"), {"@import", "never opened"});
    expect_error("<?xml-stylesheet href='other.css'?>" + styled(""),
                 {"never opened"});
  }

  TEST_F(Svg, ShowsTheFirstChildOfASwitchThatApplies)
  {
    expect_area(svg("<switch><metadata/>" + disc("systemLanguage='xx'") +
                    disc("requiredExtensions='a'") +
                    "<rect systemLanguage='de, en-US' width='2' height='3'/>" +
                    square + "</switch>"),
                6);
  }

  TEST_F(Svg, EndsAtViewportsAndAtTheEdgeOfThePage)
  {
    expect_area(svg("<svg width='4' height='3'>" + square + "</svg>"), 12);
    expect_area(
      svg("<svg width='4' height='3' overflow='visible'>" + square + "</svg>"),
      100);
    expect_area(svg("<symbol id='s'>" + square +
                    "</symbol><use href='#s' width='2' height='20' "
                    "transform='rotate(30)'/>"),
                20);
    expect_area(svg(square + "<circle cx='-9' r='1'/>", "viewBox='0 0 20 20'"),
                100);
    expect_words(notes, {"beside the page (1)"});
    expect_area(svg(square, "viewBox='5 0 20 20'"), 50);
    expect_words(notes, {"edge of the page"});
    expect_area(svg(square, "width='6' height='7'"), 42);
    // The page is wider than its view box.
    expect_area(svg(square, "width='60' height='40' viewBox='0 0 4 4'"), 20);
    expect_area(svg("<circle r='8.001'/>", "viewBox='-8 -8 16 16'"),
                pi * 8.001 * 8.001);
  }

  TEST_F(Svg, DoesNotShrinkAPartInStrokesToItsLogo)
  {
    const auto drawn = [](const std::string &width) {
      return svg("<g fill='none' stroke='red' stroke-width='" + width + "'>" +
                 square + disc("") +
                 "<circle cx='2' cy='2' r='1' stroke-dasharray='1 "
                 "1'/></g><rect x='8' y='8' width='1' height='1'/>");
    };
    expect_area(drawn(".01"), 100 - pi);
    expect_words(notes, {"hairlines", "dashed curves (1)"});
    expect_error(drawn(".2"),
                 {"strokes without a fill", "Geometry/SVG region"});
    geometry.import.svg_region = ImportParameters::SvgRegion::strokes;
    expect_area(drawn(".2"), 100 - pi);
    geometry.import.svg_region = ImportParameters::SvgRegion::fills;
    expect_area(drawn(".2"), 1);
  }

  TEST_F(Svg, RefusesByNameWhatItDoesNotFollow)
  {
    expect_error(svg(disc("filter='url(#blur)'")), {"filter", "not read"});
    expect_error(svg(disc("style='mix-blend-mode: difference'")),
                 {"mix-blend-mode"});
    expect_error(svg(disc("style='clip-path: inset(1px)'")),
                 {"clip-path 'inset(1px)'"});
    expect_error(svg(disc("stroke='red'")),
                 {"stroke of width 1", "Geometry/SVG region"});
    expect_error(svg("<svg width='5' height='9'>" +
                     disc("fill='none' stroke='red'") + "</svg>"),
                 {"cuts off this line"});
  }
} // namespace harmap
