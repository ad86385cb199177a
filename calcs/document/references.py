"""The works that the built-in methods cite, in full."""

from __future__ import annotations

import re
from collections.abc import Iterable

from calcs.core.sheet.items import Definition
from calcs.methods.catalogue import BUILT_IN

_ASCE = "Journal of the Soil Mechanics and Foundations Division"
# How the page names each, and the work.
WORKS = {
    "AASHTO": "AASHTO. LRFD Bridge Design Specifications, sections 3, 10 and 11. Washington, DC.",
    "ACI 318": "ACI 318-19. Building Code Requirements for Structural Concrete. American Concrete Institute, 2019.",
    "ASCE 7": "ASCE/SEI 7-16. Minimum Design Loads and Associated Criteria for Buildings and Other Structures. 2017.",
    "Barksdale": "Barksdale, R. D. and Bachus, R. C. (1983). Design and Construction of Stone Columns. Report FHWA/RD-83/026.",
    "Bishop": "Bishop, A. W. (1955). The use of the slip circle in the stability analysis of slopes. Géotechnique 5(1), 7–17.",
    "Boussinesq": "Boussinesq, J. (1885). Application des potentiels à l’étude de l’équilibre et du mouvement des solides élastiques. Paris.",
    "Brauns": "Brauns, J. (1978). Die Anfangstraglast von Schottersäulen im bindigen Untergrund. Die Bautechnik 55(8), 263–271.",
    "Chen": "Chen, Y.-S. (1976). An Introduction to the Design of Reinforced Earth Retaining Walls. Master’s report, Kansas State University.",
    "Coulomb (1776)": "Coulomb, C. A. (1776). Essai sur une application des règles de maximis et minimis à quelques problèmes de statique. Mémoires présentés à l’Académie Royale des Sciences 7, 343–382.",
    "Das": "Das, B. M. Principles of Foundation Engineering. Cengage Learning.",
    "EN 1990": "EN 1990:2002. Eurocode: Basis of structural design. CEN.",
    "EN 1992-1-1": "EN 1992-1-1:2004. Eurocode 2: Design of concrete structures. Part 1-1: General rules and rules for buildings. CEN.",
    "EN 1997-1": "EN 1997-1:2004. Eurocode 7: Geotechnical design. Part 1: General rules. CEN.",
    "EN 1997-2": "EN 1997-2:2007. Eurocode 7: Geotechnical design. Part 2: Ground investigation and testing. CEN.",
    "EN 1998-5": "EN 1998-5:2004. Eurocode 8: Design of structures for earthquake resistance. Part 5: Foundations, retaining structures and geotechnical aspects. CEN.",
    "Etezad": "Etezad, M. (2007). Geotechnical Performance of Group of Stone Columns. PhD thesis, Concordia University, Montreal.",
    "Fellenius": "Fellenius, W. (1936). Calculation of the stability of earth dams. Second Congress on Large Dams, Washington, 4, 445–462.",
    "FHWA-NHI-10-024": "FHWA-NHI-10-024. Berg, R. R., Christopher, B. R. and Samtani, N. C. (2009). Design and Construction of Mechanically Stabilized Earth Walls and Reinforced Soil Slopes, volume I.",
    "Hansen": "Hansen, J. Brinch (1970). A revised and extended formula for bearing capacity. Danish Geotechnical Institute, Bulletin 28, 5–11.",
    "Hughes": "Hughes, J. M. O. and Withers, N. J. (1974). Reinforcing of soft cohesive soils with stone columns. Ground Engineering 7(3), 42–49.",
    "Ingold": "Ingold, T. S. (1979). The effects of compaction on retaining walls. Géotechnique 29(3), 265–283.",
    "Jaky": "Jaky, J. (1944). The coefficient of earth pressure at rest (in Hungarian). Journal of the Society of Hungarian Architects and Engineers, 355–358.",
    "Kumbhojkar": "Kumbhojkar, A. S. (1993). Numerical evaluation of Terzaghi’s Nγ. Journal of Geotechnical Engineering 119(3), 598–607.",
    "Li (2020)": "Li (2020). Simulation of Progressive Shear Failure in Railway Foundation. Thesis, University of Ottawa.",
    "Meyerhof (1963)": "Meyerhof, G. G. (1963). Some recent research on the bearing capacity of foundations. Canadian Geotechnical Journal 1(1), 16–26.",
    "Meyerhof and Hanna": "Meyerhof, G. G. and Hanna, A. M. (1978). Ultimate bearing capacity of foundations on layered soils under inclined load. Canadian Geotechnical Journal 15(4), 565–572.",
    "Mononobe": "Mononobe, N. and Matsuo, H. (1929). On the determination of earth pressures during earthquakes. World Engineering Congress, Tokyo, 9.",
    "Morgenstern": "Morgenstern, N. R. and Price, V. E. (1965). The analysis of the stability of general slip surfaces. Géotechnique 15(1), 79–93.",
    "Okabe": "Okabe, S. (1926). General theory of earth pressure. Journal of the Japan Society of Civil Engineers 12(1).",
    "Prandtl (1921)": "Prandtl, L. (1921). Über die Eindringungsfestigkeit (Härte) plastischer Baustoffe und die Festigkeit von Schneiden. ZAMM 1(1), 15–20.",
    "Priebe": "Priebe, H. J. (1995). The design of vibro replacement. Ground Engineering 28(10), 31–37.",
    "Rankine (1857)": "Rankine, W. J. M. (1857). On the stability of loose earth. Philosophical Transactions of the Royal Society 147, 9–27.",
    "Reissner": "Reissner, H. (1924). Zum Erddruckproblem. First International Congress for Applied Mechanics, Delft, 295–311.",
    "Robertson": "Robertson, P. K. (2010). Soil behaviour type from the CPT: an update. Second International Symposium on Cone Penetration Testing, Huntington Beach.",
    "Schmertmann": "Schmertmann, J. H., Hartman, J. P. and Brown, P. R. (1978). Improved strain influence factor diagrams. Journal of the Geotechnical Engineering Division 104(GT8), 1131–1135.",
    "Schneider": "Schneider, H. R. (1997). Definition and determination of characteristic soil properties. 14th International Conference on Soil Mechanics and Foundation Engineering, Hamburg.",
    "Spencer": "Spencer, E. (1967). A method of analysis of the stability of embankments assuming parallel inter-slice forces. Géotechnique 17(1), 11–26.",
    "Talbot": "Talbot, A. N. and others (1918 onwards). Stresses in Railroad Track. Progress reports of the special committee of ASCE and AREA.",
    "Terzaghi (1925)": "Terzaghi, K. (1925). Erdbaumechanik auf bodenphysikalischer Grundlage. Deuticke, Leipzig and Vienna.",
    "Terzaghi (1943)": "Terzaghi, K. (1943). Theoretical Soil Mechanics. Wiley, New York.",
    "Vesić (1972)": f"Vesić, A. S. (1972). Expansion of cavities in infinite soil mass. {_ASCE} 98(SM3), 265–290.",
    "Vesić (1973)": f"Vesić, A. S. (1973). Analysis of ultimate loads of shallow foundations. {_ASCE} 99(SM1), 45–73.",
}


def cited_in(definition: Definition, texts: Iterable[str]) -> list[str]:
    """The works that these texts of a calc name. A user's own citation may mean another edition, and gets none."""
    if definition.method not in BUILT_IN:
        return []
    text = "\n".join(set(texts))
    return [work for name, work in WORKS.items() if name in text and re.search(rf"\b{re.escape(name)}(?![a-z])", text)]
