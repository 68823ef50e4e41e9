#include "app/window/repair/damage_doubts.h"

#include "app/document/document.h"
#include "app/window/repair/repairs.h"
#include "app/window/review/review.h"

namespace recitar {
namespace {

const QString source = QStringLiteral("damage");
/// A thump as loud as the singer is taken to disturb like this much wrong singing.
constexpr double harmSeconds = 0.15;

} // namespace

DamageDoubts::DamageDoubts(Document& document, Repairs& repairs, Review& review)
{
    const auto update = [&] {
        if (document.recording() && !document.isPrepared()) {
            review.expect(source);
            return;
        }
        std::vector<ReviewItem> items;
        for (const Damage& damage :
             document.recording() ? document.recording()->damageLeft() : std::vector<Damage>()) {
            const double from = static_cast<double>(damage.span.begin) / document.audio().rate;
            const double to = static_cast<double>(damage.span.end) / document.audio().rate;
            items.push_back(
                {.frames = {frameAt(from), frameAt(to) + 1},
                 .reason = tr("perhaps damage"),
                 .advice = tr("A short burst that was left alone. If it is a thump, press K "
                              "to mend it. If it is music, press A."),
                 .harm = harmSeconds * std::pow(10.0, std::min(damage.levelDb, 6.0F) / 10),
                 .accept = [&repairs, from, to] {
                     repairs.add({HandRepair::Kind::Accept, from, to});
                 }});
        }
        review.offer(source, std::move(items));
    };
    connect(&document, &Document::analysisChanged, this, update);
    connect(&document, &Document::repairsChanged, this, update);
}

} // namespace recitar
