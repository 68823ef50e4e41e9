#include "widgets/style/units.h"

#include "analysis/io/text/typed_path.h"
#include "analysis/track/scale.h"

#include <array>
#include <cmath>

#include <QRegularExpression>

namespace recitar {

QString timeText(double seconds, int decimals)
{
    const double scale = std::pow(10.0, decimals);
    const double rounded = std::round(std::max(seconds, 0.0) * scale) / scale;
    const double minutes = std::floor(rounded / 60);
    return QString("%1:%2")
        .arg(minutes, 0, 'f', 0)
        .arg(rounded - 60 * minutes, decimals > 0 ? decimals + 3 : 2, 'f', decimals, '0');
}

std::optional<double> parseTime(QString text)
{
    static const QRegularExpression form(
        R"(^(\d+:([0-5]?\d:)?[0-5]?\d(\.\d*)?|\d+\.?\d*|\.\d+)s?$)");
    text = text.simplified().remove(' ').replace(',', '.');
    if (!form.match(text).hasMatch()) {
        return std::nullopt;
    }
    double seconds = 0;
    for (const QString& part : text.remove('s').split(':')) {
        seconds = 60 * seconds + part.toDouble();
    }
    return seconds;
}

QString hertzText(double hz)
{
    return hz < 999.5 ? QString::number(hz, 'g', 4) : QString::number(hz / 1000, 'g', 4) + 'k';
}

QString noteText(double hz, double referenceHz)
{
    const ScaleNote note = nearestNote(hz, referenceHz);
    return note.name.empty() ? QString()
                             : QString::asprintf("%s %+03d", note.name.c_str(), note.cents);
}

QString toQString(std::string_view utf8)
{
    return QString::fromStdString(escapedName(utf8));
}

QString plainTip(const QString& text)
{
    return "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString withoutMnemonics(QString text)
{
    return text.replace('&', "&&");
}

} // namespace recitar
