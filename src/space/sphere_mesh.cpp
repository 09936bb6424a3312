#include "space/sphere_mesh.hpp"

#include "dsp/noise.hpp"

#include <algorithm>
#include <map>

namespace encircle {
namespace {

using MeshEdge = std::pair<std::size_t, std::size_t>;

struct HullFace {
    std::array<std::size_t, 3> points; ///< Anticlockwise from outside
    Vector3 normal;
    double height;

    MeshEdge edge_opposite(std::size_t corner) const {
        return {points[(corner + 1) % 3], points[(corner + 2) % 3]};
    }
};

/// In a regular grid four points share a circle, and rounding would decide between two diagonals,
/// not always in the same way. Moving each by a thousandth of a degree decides it once.
void joggle(std::vector<Vector3>& points) {
    Noise noise(1);
    for (Vector3& point : points) {
        point = point + 1e-5 * Vector3{noise.bell(), noise.bell(), noise.bell()};
        point = 1 / point.length() * point;
    }
}

/// On a sphere, Delaunay's triangles are the faces of the convex hull. Each point in turn replaces
/// the faces that it sees with a fan to their rim.
std::vector<HullFace> convex_hull(const std::vector<Vector3>& points) {
    const auto face = [&](std::size_t a, std::size_t b, std::size_t c) {
        const Vector3 normal = cross(points[b] - points[a], points[c] - points[a]);
        return HullFace{{a, b, c}, normal, dot(normal, points[a])};
    };
    std::vector<HullFace> faces{face(0, 1, 2), face(0, 2, 1)};
    for (std::size_t next = 3; next < points.size(); ++next) {
        const auto seen = std::partition(faces.begin(), faces.end(), [&](const HullFace& one) {
            return dot(one.normal, points[next]) <= one.height;
        });
        std::vector<MeshEdge> edges;
        for (auto one = seen; one != faces.end(); ++one)
            for (std::size_t corner = 0; corner < 3; ++corner)
                edges.push_back(one->edge_opposite(corner));
        faces.erase(seen, faces.end());
        for (const auto& [from, to] : edges)
            if (std::ranges::find(edges, MeshEdge{to, from}) == edges.end())
                faces.push_back(face(from, to, next));
    }
    return faces;
}

} // namespace

SphereMesh::SphereMesh(std::vector<Vector3> points) {
    joggle(points);
    const std::vector<HullFace> faces = convex_hull(points);
    std::map<MeshEdge, std::size_t> owners;
    for (std::size_t index = 0; index < faces.size(); ++index)
        for (std::size_t corner = 0; corner < 3; ++corner)
            owners[faces[index].edge_opposite(corner)] = index;
    for (const HullFace& face : faces) {
        Triangle& triangle = triangles_.emplace_back(Triangle{face.points, {}, {}, 0});
        for (std::size_t corner = 0; corner < 3; ++corner) {
            const auto [from, to] = face.edge_opposite(corner);
            triangle.normals[corner] = cross(points[from], points[to]);
            triangle.neighbours[corner] = owners[{to, from}];
        }
        triangle.volume = dot(triangle.normals[0], points[face.points[0]]);
    }
}

SphereMesh::Barycentric SphereMesh::find(Vector3 direction, std::size_t& triangle) const noexcept {
    std::array<double, 3> weights{};
    for (std::size_t steps = 0; steps < triangles_.size(); ++steps) {
        const Triangle& here = triangles_[triangle];
        std::ranges::transform(here.normals, weights.begin(),
                               [&](Vector3 normal) { return dot(normal, direction); });
        if (std::ranges::all_of(weights, [](double weight) { return weight > -1e-12; })) {
            const double scale = 1 / (weights[0] + weights[1] + weights[2]);
            return {here.points,
                    {weights[0] * scale, weights[1] * scale, weights[2] * scale},
                    here.volume * scale};
        }
        triangle = here.neighbours[static_cast<std::size_t>(std::ranges::min_element(weights) -
                                                            weights.begin())];
    }
    return {triangles_[triangle].points, {1, 0, 0}, 1}; // Only a direction with NaN gets here.
}

} // namespace encircle
